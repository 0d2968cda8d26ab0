import { expect, test } from 'vitest';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { settingsSchema } from '../../../operator/src/cluster/settings.ts';
import { podTemplate } from '../../../operator/src/cluster/stack/pod.ts';
import { typeOf } from '../../../operator/src/kube/objects.ts';
import { pipelineSpec } from '../../support/specs.ts';

const images = { operator: 'a', spark: 'a', hdfs: 'a', nifi: 'a', redis: 'a' };
const lease = { namespace: 'a', name: 'a' };

test.each([
  [undefined, '767Mi'],
  [50, '384Mi'],
])('at memoryRequestPercent %s, a limit of 767Mi requests %s', (memoryRequestPercent, memory) => {
  const context = {
    owner: { ...typeOf('Pipeline'), metadata: { name: 'shop', namespace: 'a', uid: '1' } },
    stem: 'shop',
    stack: pipelineSpecSchema.parse(pipelineSpec()).stack,
    credentials: '',
    externals: [],
    settings: settingsSchema.parse({ images, lease, memoryRequestPercent }),
  };
  const { spec } = podTemplate(context, { component: 'a', main: { cpu: '1', memoryMi: 767 } });
  expect(spec!.containers[0].resources).toMatchObject({
    requests: { memory },
    limits: { memory: '767Mi' },
  });
});

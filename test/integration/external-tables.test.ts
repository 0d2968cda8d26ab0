import { expect, test } from 'vitest';
import { COLD } from '../../operator/src/api/benchmark-run.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';

const lab = useLab();

test("a cold run on a table goes from its pin to its forks, as the user's identity", async () => {
  const external = { uri: 's3a://lake/sales', secretRef: { name: 's3' } };
  const spark = {
    pip: ['a==1; "$(POD_IP)"'],
    serviceAccountName: 'team',
    scratch: '5Gi',
    spread: true,
  };
  const shop = await shopIn(lab, {
    datasets: [{ name: 'sales', source: { external } }],
    stack: { spark },
  });
  await shop.apply({ apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'team' } });
  await shop.start('run', COLD);
  expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
    phase: 'Succeeded',
    comparisons: [{ test: 'paired' }],
  });
  expect(new Set(shop.ran.map(({ plan }) => plan.stage))).toEqual(
    new Set(['probe', 'pin', 'fork']),
  );
  expect(shop.forks().map(({ plan }) => plan.cells.length)).toEqual([1, 1, 1, 1, 1, 1]);

  const [worker] = await shop.list('Pod', 'worker');
  for (const { spec } of [shop.forks()[0]!.pod, worker]) {
    expect(spec.serviceAccountName).toBe('team');
    expect(spec.initContainers.at(-1).command.at(-1)).toBe('a==1; "$$(POD_IP)"');
    expect(spec.containers[0].env.map(({ valueFrom }) => valueFrom?.secretKeyRef)).toContainEqual({
      name: 's3',
      key: 'AWS_SECRET_ACCESS_KEY',
    });
  }
  expect(worker.spec.containers[0].resources.requests['ephemeral-storage']).toBe('5Gi');
  const [apart] =
    worker.spec.affinity.podAntiAffinity.requiredDuringSchedulingIgnoredDuringExecution;
  expect(worker.metadata.labels).toMatchObject(apart.labelSelector.matchLabels);
});

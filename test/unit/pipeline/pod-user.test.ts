import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { V1Deployment, V1PodTemplateSpec } from '@kubernetes/client-node';
import { expect, test } from 'vitest';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { driverPod, stagePod } from '../../../operator/src/cluster/jobs/job-pod.ts';
import { settingsSchema } from '../../../operator/src/cluster/settings.ts';
import type { StackContext } from '../../../operator/src/cluster/stack/context.ts';
import { COMPONENT } from '../../../operator/src/cluster/stack/names.ts';
import { podTemplate } from '../../../operator/src/cluster/stack/pod.ts';
import { pipelineServers } from '../../../operator/src/cluster/stack/servers.ts';
import { executorTemplate } from '../../../operator/src/cluster/stack/spark-application.ts';
import { typeOf } from '../../../operator/src/kube/objects.ts';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { pipelineSpec } from '../../support/specs.ts';
import { folderWith } from '../../support/study-folder.ts';

const WITH_VOLUMES = ['namenode', 'datanode', 'redis'];
const JVMS = ['namenode', 'datanode', 'nifi', 'master', 'worker', 'history', 'query', 'executor'];

/** Every kind of pod, by component. */
function podsUnder(podUser?: object) {
  const stack = { spark: { historyServer: true, pip: ['a'] } };
  const spec = pipelineSpecSchema.parse(pipelineSpec({ stack }));
  const images = {
    operator: 'operator',
    spark: 'spark',
    hdfs: 'hdfs',
    nifi: 'nifi',
    redis: 'redis',
  };
  const context: StackContext = {
    owner: { ...typeOf('Pipeline'), metadata: { name: 'shop', namespace: 'team', uid: '1' } },
    stem: 'shop',
    stack: spec.stack,
    credentials: 'shop',
    externals: [],
    settings: settingsSchema.parse({ images, lease: { namespace: '', name: '' }, podUser }),
  };
  const servers = pipelineServers(context, { spec, code: {}, sourceVersion: '' }, true);
  const pods: V1PodTemplateSpec[] = [
    ...servers.flatMap((server) => (server as V1Deployment).spec?.template ?? []),
    podTemplate(context, stagePod(context, 'probe', { mounts: [] })),
    podTemplate(context, driverPod(context, 'query', [])),
    executorTemplate(context),
  ];
  return new Map(pods.map((pod) => [pod.metadata!.labels![COMPONENT]!, pod]));
}

test.for([
  [undefined, 10_001, 10_001],
  [{ uid: 4242, gid: 0 }, 4242, 0],
  [{ assigned: true, uid: 4242 }, undefined, undefined],
] as const)('with podUser %j, pods ask for user %s and group %s', ([podUser, uid, gid]) => {
  const pods = podsUnder(podUser);
  expect(pods.size).toBe(11);
  for (const [component, { spec }] of pods)
    expect(spec!.securityContext, component).toEqual({
      runAsNonRoot: true,
      seccompProfile: { type: 'RuntimeDefault' },
      runAsUser: uid,
      runAsGroup: gid,
      ...(WITH_VOLUMES.includes(component) && { fsGroup: gid, fsGroupChangePolicy: 'Always' }),
    });
});

test('root is refused', () => {
  expect(() => podsUnder({ uid: 0 })).toThrow('uid');
});

test.for(JVMS)('a known UID has a name in a %s pod, with no container to write it', (component) => {
  const { metadata, spec } = podsUnder({ uid: 4242, gid: 7 }).get(component)!;
  const containers = [...(spec!.initContainers ?? []), ...spec!.containers];
  expect(containers.map(({ name }) => name)).not.toContain('accounts');
  for (const { volumeMounts } of containers) {
    const read = (path: string) => {
      const { name, subPath } = volumeMounts!.find(({ mountPath }) => mountPath === path)!;
      const { items } = spec!.volumes!.find((volume) => volume.name === name)!.downwardAPI!;
      const { fieldPath } = items!.find((item) => item.path === subPath)!.fieldRef!;
      return metadata!.annotations![fieldPath.split("'")[1]!];
    };
    expect(read('/etc/passwd')).toContain('\nstagewatch:x:4242:7::/tmp:');
    expect(read('/etc/group')).toContain('\nstagewatch:x:7:\n');
  }
});

test.for(JVMS)('an assigned UID gets a name before all else in a %s pod', async (component) => {
  const { initContainers, containers } = podsUnder({ assigned: true }).get(component)!.spec!;
  const [writer, ...others] = [...initContainers!, ...containers];
  const [{ name, mountPath }] = writer!.volumeMounts!;
  expect(writer).toMatchObject({ image: containers[0]!.image, volumeMounts: [{ name }] });

  const folder = folderWith({});
  const [program, ...args] = writer!.command!.map((word) => (word === mountPath ? folder : word));
  await capture([program!, ...args]);
  const [uid, gid] = [process.getuid!(), process.getgid!()];
  for (const { volumeMounts } of others) {
    const read = (path: string) => {
      const mount = volumeMounts!.find((each) => each.mountPath === path && each.name === name);
      return readFileSync(join(folder, mount!.subPath!), 'utf8');
    };
    expect(read('/etc/passwd')).toContain(`\nstagewatch:x:${uid}:${gid}::/tmp:`);
    expect(read('/etc/group')).toContain(`\nstagewatch:x:${gid}:\n`);
  }
});

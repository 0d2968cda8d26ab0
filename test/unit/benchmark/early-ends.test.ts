import { expect, test } from 'vitest';
import type { KubeJob } from '../../../operator/src/api/task.ts';
import { hasEnded, judgeJob, withEarlyEnds } from '../../../operator/src/cluster/jobs/outcome.ts';
import type { ConfigMap } from '../../../operator/src/kube/config-maps.ts';
import type { Pod } from '../../../operator/src/kube/readiness.ts';

const job = { metadata: { uid: 'job', creationTimestamp: '2026-01-01T00:00:00Z' } } as KubeJob;
const exited = (exitCode: number) => ({
  terminated: { exitCode, finishedAt: '2026-01-01T00:00:42Z' },
});

function pod({ main = exited(0) as object, init = exited(0) as object, sidecars = 0, of = 'job' }) {
  return {
    metadata: { ownerReferences: [{ uid: of, controller: true }] },
    spec: { containers: Array(1 + sidecars).fill({}) },
    status: {
      phase: 'Running',
      containerStatuses: [{ name: 'main', state: main }],
      initContainerStatuses: [{ name: 'init', state: init }],
    },
  } as Pod;
}

test('a Job has succeeded when its only container has, and took until then', () => {
  const [ended] = withEarlyEnds([job], [pod({})]);
  expect(hasEnded(ended)).toBe(true);
  expect(judgeJob(ended, pod({}), {} as ConfigMap)).toEqual({ version: 1, seconds: 42 });
});

test.for([
  ['still runs', { main: { running: {} } }],
  ['has failed, perhaps of a deadline', { main: exited(137) }],
  ['has a sidecar', { sidecars: 1 }],
  ['has a sidecar among its init containers', { init: { running: {} } }],
  ["is another Job's", { of: 'other' }],
] as const)('a Job does not end early on a pod that %s', ([, changes]) => {
  expect(withEarlyEnds([job], [pod(changes)])).toEqual([job]);
});

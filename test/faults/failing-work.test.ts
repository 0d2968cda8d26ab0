import { expect, test } from 'vitest';
import { stageNameSchema } from '../../operator/src/api/status.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { pipelineSpec } from '../support/specs.ts';
import type { Attempt, Tenant } from '../support/tenant.ts';

const lab = useLab();
const STAGES = stageNameSchema.options;

type Strike = (tenant: Tenant, attempt: Attempt) => Promise<unknown>;
type Fault = [what: string, reason: string, says: string, strike: Strike];

const reported =
  (reason: string, message: string, retryable: boolean, exit?: object): Strike =>
  (tenant, attempt) =>
    tenant.fail(attempt, { reason, message, retryable }, exit);

const DISK_PRESSURE = 'The node was low on resource: ephemeral-storage.';
const FULL = 'No space left on device';

const OF_THE_INFRASTRUCTURE: Fault[] = [
  ['a crash', 'Crashed', 'exited with 1', (tenant, attempt) => tenant.fail(attempt)],
  [
    'an eviction from a full node',
    'PodLost',
    DISK_PRESSURE,
    (tenant, { pod }) =>
      tenant.setPodStatus(pod, { phase: 'Failed', reason: 'Evicted', message: DISK_PRESSURE }),
  ],
  [
    'a deleted pod',
    'PodLost',
    'it was deleted',
    async (tenant, { pod }) => {
      // With no kubelet to stop it, the pod ends only when the test says so.
      await tenant.client.remove({ ...pod, kind: 'Pod' });
      await tenant.setPodStatus(pod, { phase: 'Failed' }).catch(() => undefined);
    },
  ],
  [
    'a failure of pip',
    'PipFailed',
    'stack.spark.pip',
    (tenant, { pod }) =>
      tenant.setPodStatus(pod, {
        phase: 'Failed',
        initContainerStatuses: [{ name: 'pip', state: { terminated: { exitCode: 1 } } }],
      }),
  ],
  ['a full disk', 'StorageUnavailable', FULL, reported('StorageUnavailable', FULL, true)],
  ['a lost executor', 'ExecutorLost', 'executor 1', reported('ExecutorLost', 'executor 1', true)],
];

const FINAL: Fault[] = [
  [
    'too old a Python',
    'UnsupportedImage',
    'Python 3.9',
    (tenant, attempt) => tenant.fail(attempt, undefined, { exitCode: 78 }),
  ],
  [
    "an error in the user's code",
    'PythonError',
    'job.py:2',
    reported('PythonError', 'job.py:2', false),
  ],
  [
    'running out of memory',
    'OutOfMemory',
    'raise stack.spark.driver.memory',
    reported('DriverLost', 'its JVM has stopped', true, { exitCode: 137, reason: 'OOMKilled' }),
  ],
  [
    'exit 0 with no report',
    'InvalidReport',
    'has no valid result.json.gz',
    (tenant, attempt) => tenant.fail(attempt, undefined, { exitCode: 0 }),
  ],
  [
    'exit 0 with a malformed report',
    'InvalidReport',
    'has no valid result.json.gz',
    (tenant, attempt) => tenant.succeed(attempt, { version: 2 }),
  ],
  [
    'a driver that never exits',
    'DeadlineExceeded',
    'was stopped after',
    async (tenant, { name, pod }) => {
      await tenant.setPodStatus(pod, { phase: 'Running' });
      expect((await tenant.get('Job', name)).spec.activeDeadlineSeconds).toBeGreaterThan(1);
      await tenant.patch('Job', name, { spec: { activeDeadlineSeconds: 1 } });
      await tenant.until(async () => expect((await tenant.get('Job', name)).status.failed).toBe(1));
    },
  ],
];

/** Has work for every stage: a table to pin, a file to fetch, and an old output to sweep. */
async function shopHoldingAll() {
  const [sales] = pipelineSpec().datasets;
  const datasets = [
    sales,
    { ...sales, name: 'prices', source: { http: { url: 'https://example.com/prices.csv' } } },
    { name: 'stock', source: { external: { uri: 's3a://lake/stock' } } },
  ];
  const shop = await shopIn(lab, { runThrough: 'export', datasets }, [...STAGES, 'fork']);
  shop.reports.identities = { prices: 'first' };
  shop.reports.markers['/stagewatch/v1/generated/old'] = {
    version: 1,
    kind: 'generated',
    rows: 1,
    bytes: 1,
  };
  return shop;
}

test.for(OF_THE_INFRASTRUCTURE)(
  '%s is retried in every stage, and ends a run at the third time',
  async ([, reason, says, strike]) => {
    const shop = await shopHoldingAll();
    for (const stage of STAGES) {
      await strike(shop, await shop.attempt(stage));
      await shop.succeed(await shop.attempt(stage));
    }
    const { stages } = await shop.end('Pipeline', 'shop');
    expect(stages).toMatchObject(STAGES.map((name) => ({ name, state: 'Succeeded', attempts: 2 })));

    for (const stage of STAGES) shop.held.delete(stage);
    await shop.start('run');
    for (let attempt = 1; attempt <= 3; attempt++) await strike(shop, await shop.attempt('fork'));
    const { failure } = await shop.end('BenchmarkRun', 'run');
    expect(failure).toMatchObject({
      stage: 'benchmark',
      reason,
      message: expect.stringContaining(says),
    });
    expect(await shop.list('Job', 'fork')).toHaveLength(3);
  },
);

test.for(FINAL)(
  '%s is retried in no stage, and the Pipeline goes on when asked again',
  async ([, reason, says, strike]) => {
    const shop = await shopHoldingAll();
    const cause = { reason, message: expect.stringContaining(says) };
    for (const stage of STAGES) {
      await strike(shop, await shop.attempt(stage));
      const { failure } = await shop.status(
        'Pipeline',
        'shop',
        (status) => status.failure?.stage === stage,
      );
      expect(failure).toMatchObject(cause);
      expect(await shop.list('Job', stage)).toHaveLength(1);
      await shop.kubectl(
        'annotate',
        '--overwrite',
        'swp/shop',
        `stagewatch.dev/requested-at=${stage}`,
      );
      await shop.succeed(await shop.attempt(stage));
      shop.held.delete(stage);
    }
    expect((await shop.end('Pipeline', 'shop')).phase).toBe('Succeeded');

    await shop.start('run');
    await strike(shop, await shop.attempt('fork'));
    expect((await shop.end('BenchmarkRun', 'run')).failure).toMatchObject(cause);
    expect(await shop.list('Job', 'fork')).toHaveLength(1);
  },
);

test('a pod that cannot finish stopping, as on a dead node, ends its run at the deadline and holds up no other', async () => {
  const shop = await shopIn(lab, {}, ['fork']);
  await shop.start('run');
  const { pod } = await shop.attempt('fork');
  await shop.setPodStatus(pod, { phase: 'Running' });
  await shop.patch('Pod', pod.metadata.name, { metadata: { finalizers: ['example.com/never'] } });
  await shop.client.remove({ ...pod, kind: 'Pod' });
  await shop.status('BenchmarkRun', 'run', ({ waiting }) =>
    waiting?.message.includes('look at its node'),
  );
  expect(await shop.outwait('BenchmarkRun', 'run')).toMatchObject({ reason: 'Stopping' });

  shop.held.clear();
  await shop.start('next', { forks: 1 });
  expect((await shop.end('BenchmarkRun', 'next')).phase).toBe('Succeeded');
});

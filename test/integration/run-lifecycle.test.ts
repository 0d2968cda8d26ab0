import { expect, test } from 'vitest';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { CODE, configMap, pipelineSpec, resource, runSpec } from '../support/specs.ts';

const lab = useLab();

test('runs queue in order, and one that waits for a missing Pipeline is not in the way', async () => {
  const shop = await shopIn(lab);
  shop.held.add('fork');
  await shop.start('a-orphan', { pipelineRef: { name: 'nowhere' } });
  for (const name of ['b', 'c', 'd']) await shop.start(name, { forks: 1 });
  await shop.attempt('fork');
  expect((await shop.get('BenchmarkRun', 'a-orphan')).status.waiting.object).toBe(
    'Pipeline/nowhere',
  );
  const queued = await shop.status(
    'BenchmarkRun',
    'd',
    ({ progress }) => progress.queuePosition === 2,
  );
  expect(queued).toMatchObject({
    phase: 'Pending',
    waiting: { reason: 'Queued', object: 'BenchmarkRun/b' },
  });

  shop.held.clear();
  await shop.end('BenchmarkRun', 'd');
  expect(shop.forks().map(({ name }) => name[0])).toEqual(['b', 'c', 'd']);
});

test('a Pipeline holds still under a run, which measures the code that it started with', async () => {
  const shop = await shopIn(lab, { stack: { nifi: { keepRunning: true } } });
  shop.held.add('fork');
  await shop.start('run', { forks: 2 });
  await shop.attempt('fork');
  expect(await shop.list('Pod', 'nifi')).toEqual([]);

  await shop.apply(configMap('code', { ...CODE, 'total.sql': 'SELECT 1' }));
  await shop.patch('Pipeline', 'shop', { spec: { stack: { spark: { workers: 1 } } } });
  await shop.status('Pipeline', 'shop', ({ waiting }) => waiting?.reason === 'RunMeasuring');
  expect(await shop.list('Pod', 'worker')).toHaveLength(2);

  shop.held.clear();
  await shop.end('BenchmarkRun', 'run');
  const sql = shop
    .forks()
    .map(({ plan }) => plan.cells.find(({ form }) => form.api === 'sql').form.text);
  expect(sql).toEqual([CODE['total.sql'], CODE['total.sql']]);
  await shop.end('Pipeline', 'shop');
  expect(await shop.list('Pod', 'worker')).toHaveLength(1);
  expect(await shop.list('Pod', 'nifi')).toHaveLength(1);
});

test('suspending stops the fork and keeps the finished ones, with their data', async () => {
  const shop = await shopIn(lab);
  shop.held.add('fork');
  await shop.start('run');
  const first = await shop.attempt('fork');
  await shop.succeed(first);
  const second = await shop.attempt('fork');
  await shop.setPodStatus(second.pod, { phase: 'Running' });
  await shop.patch('ConfigMap', second.name, {
    data: { 'progress.json': '{"version":1,"message":"","done":1,"total":2}' },
  });
  const { progress } = await shop.status(
    'BenchmarkRun',
    'run',
    (status) => status.progress.percent === 50,
  );
  expect(progress.secondsLeft).toEqual(expect.any(Number));

  await shop.patch('BenchmarkRun', 'run', { spec: { suspend: true } });
  expect(
    await shop.status('BenchmarkRun', 'run', ({ phase }) => phase === 'Pending'),
  ).toMatchObject({ forks: [{ round: 1 }] });
  await shop.until(async () => expect(await shop.list('Job', 'fork')).toHaveLength(1));
  await shop.patch('Pipeline', 'shop', { spec: { formats: ['csv'] } });
  await shop.end('Pipeline', 'shop');
  expect(shop.reports.markers).toHaveProperty([first.plan.tables[0].folder]);

  shop.held.clear();
  await shop.restartOperator(() => shop.patch('BenchmarkRun', 'run', { spec: { suspend: false } }));
  expect((await shop.end('BenchmarkRun', 'run')).cells[0].forkSeconds).toHaveLength(3);
  expect(shop.forks().map(({ plan }) => plan.tables)).toEqual(Array(3).fill(first.plan.tables));
});

test('a fork that lost an executor runs again; a wrong answer ends the run', async () => {
  const shop = await shopIn(lab);
  shop.held.add('fork');
  await shop.start('run');
  await shop.fail(await shop.attempt('fork'), {
    reason: 'ExecutorLost',
    message: '',
    retryable: true,
  });
  await shop.succeed(await shop.attempt('fork'));
  await shop.fail(await shop.attempt('fork'), {
    reason: 'AnswerMismatch',
    cell: 'total/api=sql',
    message: '1 is not 2',
    retryable: false,
  });
  expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
    phase: 'Failed',
    forks: [{ attempts: 2 }],
    failure: { stage: 'verify', cell: 'total/api=sql', message: '1 is not 2' },
  });
});

test("a failed stage ends the run with the stage, the reason and the log's tail", async () => {
  const shop = await shopIn(lab);
  await shop.end('Pipeline', 'shop');
  shop.held.add('probe');
  await shop.start('run');
  await shop.fail(await shop.attempt('probe'), {
    reason: 'SourceNotFound',
    message: 'no file',
    retryable: false,
  });
  await shop.kubectl('wait', '--for=condition=Failed', 'swr/run', '--timeout=120s');
  const { failure } = await shop.end('BenchmarkRun', 'run');
  expect(failure).toEqual({
    stage: 'probe',
    reason: 'SourceNotFound',
    message: 'no file',
    logTail: 'the last line of the log',
  });
});

test('a run past its timeout fails, stops its fork, and is deleted after its time to live', async () => {
  const shop = await shopIn(lab);
  await shop.end('Pipeline', 'shop');
  shop.held.add('fork');
  await shop.start('run', { timeout: '40s' });
  await shop.attempt('fork');
  expect((await shop.end('BenchmarkRun', 'run')).failure.reason).toBe('Timeout');
  await shop.until(async () => expect(await shop.list('Job', 'fork')).toEqual([]));
  await shop.patch('BenchmarkRun', 'run', { spec: { ttlSecondsAfterFinished: 2 } });
  await shop.until(async () => expect(await shop.list('BenchmarkRun')).toEqual([]));
});

test('runs that were applied before their Pipeline still take turns', async () => {
  const tenant = await lab.tenant();
  const names = ['a', 'b', 'c'];
  await tenant.apply(...names.map((name) => resource('BenchmarkRun', name, runSpec({ forks: 1 }))));
  for (const name of names) await tenant.status('BenchmarkRun', name, ({ waiting }) => waiting);
  await tenant.apply(
    configMap('code', CODE),
    resource('Pipeline', 'shop', pipelineSpec({ runThrough: 'preprocess' })),
  );
  for (const name of names)
    expect((await tenant.end('BenchmarkRun', name)).phase).toBe('Succeeded');
  const order = tenant.ran
    .map(({ plan }) => plan.stage)
    .filter((stage) => ['probe', 'fork'].includes(stage));
  expect(order.slice(-5)).toEqual(['fork', 'probe', 'fork', 'probe', 'fork']);
});

test('a run refuses a Pipeline other than the one that it was made for', async () => {
  const shop = await shopIn(lab);
  const metadata = {
    name: 'run',
    annotations: { 'stagewatch.dev/expects-pipeline': 'an earlier one' },
  };
  await shop.apply({ ...resource('BenchmarkRun', 'run', runSpec()), metadata });
  expect((await shop.end('BenchmarkRun', 'run')).failure.reason).toBe('PipelineChanged');
  expect(shop.forks()).toEqual([]);
});

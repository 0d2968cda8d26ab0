import { expect, test } from 'vitest';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { CODE, configMap, pipelineSpec, resource, runSpec } from '../support/specs.ts';

const lab = useLab();

test('an inline Pipeline is measured, and goes with its run, volumes included', async () => {
  const tenant = await lab.tenant();
  const spec = runSpec({
    pipelineRef: undefined,
    pipeline: pipelineSpec({ runThrough: 'preprocess' }),
  });
  await tenant.apply(configMap('code', CODE), resource('BenchmarkRun', 'run', spec));
  await tenant.kubectl('wait', '--for=condition=Complete', 'swr/run', '--timeout=120s');
  expect(await tenant.kubectl('get', 'swr')).toMatch(/run +Succeeded +3\/3 forks/);

  const { cells, comparisons, forks, stages } = await tenant.end('BenchmarkRun', 'run');
  expect(cells).toMatchObject([
    { id: 'total/api=rdd', outcome: 'Measured', seconds: expect.closeTo(4, 1) },
    { id: 'total/api=sql', outcome: 'Measured', seconds: expect.closeTo(1, 1) },
  ]);
  expect(comparisons).toMatchObject([
    { cell: 'total/api=sql', ratio: expect.closeTo(0.25), verdict: 'faster' },
  ]);
  expect(forks.map(({ applicationId }) => applicationId)).toEqual(['app-1', 'app-2', 'app-3']);
  expect(stages).toContainEqual(expect.objectContaining({ name: 'ingest', state: 'Succeeded' }));
  const checks = tenant.ran.flatMap(
    ({ plan }) => plan.cells?.filter(({ check }) => check).length ?? [],
  );
  expect(checks).toEqual([2, 0, 0]);

  await tenant.patch('BenchmarkRun', 'run', { spec: { ttlSecondsAfterFinished: 0 } });
  await tenant.until(async () => {
    expect((await tenant.kubectl('get', 'stagewatch,all,cm', '-o', 'name')).trim()).toBe(
      'configmap/code',
    );
    // No controller here lifts a claim's protection, so it is only marked for deletion.
    const kept = 'jsonpath={range .items[*]}[{.metadata.deletionGracePeriodSeconds}]{end}';
    expect(await tenant.kubectl('get', 'pvc', '-o', kept)).not.toContain('[]');
  });
});

test("setups take turns, on the Pipeline's workers where those will do", async () => {
  const shop = await shopIn(lab);
  const setup = [
    { name: 'one', workers: 1 },
    { name: 'three', workers: 3 },
    { name: 'native', mode: 'kubernetes' },
  ];
  await shop.start('run', { matrix: { setup }, forks: 2 });
  const { forks, phase } = await shop.end('BenchmarkRun', 'run');
  expect(phase).toBe('Succeeded');
  expect(forks.map(({ round }) => round)).toEqual([1, 1, 1, 2, 2, 2]);

  const sparkOf = (name: string) =>
    shop.forks().find(({ plan }) => plan.cells[0].id === `total/setup=${name}`)?.plan.spark;
  expect(sparkOf('one')).toMatchObject({
    executors: 1,
    conf: { 'spark.master': expect.stringContaining('//shop-master.') },
  });
  expect(sparkOf('three')).toMatchObject({
    executors: 3,
    conf: { 'spark.master': expect.stringContaining('//run-') },
  });
  expect(sparkOf('native').conf['spark.master']).toMatch(/^k8s:/);
  const managesPods = (await shop.list('Role')).filter(({ rules }) =>
    rules.some(({ resources }) => resources.includes('pods')),
  );
  expect(managesPods).toHaveLength(2);
  await shop.until(async () =>
    expect(await shop.list('Deployment', 'worker')).toMatchObject([
      { metadata: { name: 'shop-worker' }, spec: { replicas: 2 } },
    ]),
  );
});

test('a run without forks goes on until it is settled, and decides the same after a restart', async () => {
  const shop = await shopIn(lab);
  shop.reports.measure = ({ conf }) => Number(conf.k);
  const matrix = { conf: { k: ['1', '1.0', '2'] } };
  await shop.start('run', { matrix, forks: undefined, repetitions: undefined });
  await shop.until(async () => expect(shop.forks().length).toBeGreaterThan(3));
  await shop.restartOperator(async () => undefined);
  expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
    phase: 'Succeeded',
    stopped: 'Decided',
    comparisons: [
      { verdict: 'inconclusive', equivalent: true, forks: 5 },
      { verdict: 'slower', forks: 3 },
    ],
  });
  expect(shop.forks().map(({ plan }) => plan.cells.length)).toEqual([3, 3, 3, 2, 2]);
});

test('a cell that timed out is left out of later forks, and the run goes on', async () => {
  const shop = await shopIn(lab);
  shop.reports.measure = ({ form }) => (form.api === 'rdd' ? 'TimedOut' : 1);
  await shop.start('run', { matrix: { api: ['rdd', 'sql', 'dataframe'] } });
  const { phase, cells } = await shop.end('BenchmarkRun', 'run');
  expect(phase).toBe('Succeeded');
  expect(cells.map(({ outcome }) => outcome)).toEqual(['TimedOut', 'Measured', 'NotApplicable']);
  expect(shop.forks().map(({ plan }) => plan.cells.length)).toEqual([2, 1, 1]);
});

test('a fork is run again without the cell that took it down', async () => {
  const shop = await shopIn(lab, {}, ['fork']);
  await shop.start('run', { onCellFailure: 'continue' });
  const failure = { reason: 'OutOfMemory', message: 'Raise it.', cell: 'total/api=rdd' };
  await shop.fail(await shop.attempt('fork'), { ...failure, retryable: false });
  shop.held.clear();
  expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
    phase: 'Succeeded',
    cells: [{ outcome: 'Failed', reason: 'Raise it.' }, { outcome: 'Measured' }],
  });
  const toRun = shop.forks().map(({ plan }) => plan.cells.filter((cell) => !cell.failure).length);
  expect(toRun).toEqual([2, 1, 1, 1]);
});

test('a mismatch ends its own query, and fails the run once the others are measured', async () => {
  const [total] = pipelineSpec().queries;
  const shop = await shopIn(lab, { queries: [total, { ...total, name: 'other' }] });
  const mismatch = { cell: 'total/api=sql', referenceCell: 'total/api=rdd', message: 'Differs.' };
  shop.reports.mismatches = [{ result: 'total', ...mismatch }];
  await shop.start('run');
  expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
    failure: { stage: 'verify', reason: 'AnswerMismatch', cell: mismatch.cell },
    mismatches: [{ query: 'total', ...mismatch }],
    comparisons: [{ cell: 'other/api=sql', verdict: 'faster' }],
  });
  expect(shop.forks().map(({ plan }) => plan.cells.length)).toEqual([4, 2, 2]);
});

test('too large a matrix is refused with its size, even before there is a Pipeline', async () => {
  const tenant = await lab.tenant();
  const values = Array.from({ length: 32 }, (_, index) => index);
  await tenant.apply(
    resource('BenchmarkRun', 'run', runSpec({ matrix: { params: { a: values, b: values } } })),
  );
  expect((await tenant.end('BenchmarkRun', 'run')).failure.message).toContain('1024 cells');
});

test('a baseline gates a later run for good, unless its data differs', async () => {
  const shop = await shopIn(lab);
  const gated = { baseline: { runRef: { name: 'old' } } };
  await shop.start('old');
  await shop.end('BenchmarkRun', 'old');
  shop.reports.measure = ({ form }) => (form.api === 'rdd' ? 4 : 2);
  await shop.start('new', gated);
  const failed = await shop.end('BenchmarkRun', 'new');
  expect(failed.failure).toMatchObject({
    stage: 'gate',
    reason: 'Regression',
    cell: 'total/api=sql',
  });
  expect(failed.gate.violations).toHaveLength(1);

  const [sales] = pipelineSpec().datasets;
  await shop.patch('Pipeline', 'shop', {
    spec: { datasets: [{ ...sales, clean: { deduplicate: true } }] },
  });
  await shop.restartOperator(() => shop.kubectl('delete', 'jobs', '--all'));
  await shop.start('other', gated);
  expect((await shop.end('BenchmarkRun', 'other')).failure.reason).toBe('BaselineDataDiffers');
  expect(await shop.end('BenchmarkRun', 'new')).toEqual(failed);
  expect(shop.forks()).toHaveLength(6);
});

test('the metrics count passes, the queue, and each stage and trial once', async () => {
  const shop = await shopIn(lab);
  const shows = (...lines: string[]) =>
    shop.until(async () =>
      expect((await shop.metrics()).split('\n')).toEqual(
        expect.arrayContaining(lines.map((line) => `stagewatch_${line}`)),
      ),
    );
  shop.reports.measure = () => 3;
  shop.held.add('fork');
  for (const name of ['a', 'b']) await shop.start(name, { forks: 1 });
  await shop.fail(await shop.attempt('fork'));
  await shows('leader 1', 'queued_runs 1', 'runs{phase="Running"} 1');

  shop.held.clear();
  await shows(
    'runs{phase="Succeeded"} 2',
    'queued_runs 0',
    'work_queue_depth{kind="BenchmarkRun"} 0',
    'stage_duration_seconds_count{stage="preprocess",result="success"} 1',
    'stage_duration_seconds_count{stage="fork",result="failure"} 1',
    'stage_duration_seconds_count{stage="fork",result="success"} 2',
    // Two runs of two cells, each with three trials of three seconds.
    'trial_duration_seconds_count 12',
    'trial_duration_seconds_sum 36',
  );
  expect(await shop.metrics()).toMatch(/reconciles_total{kind="Pipeline",result="success"} [1-9]/);
});

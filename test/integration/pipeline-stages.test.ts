import { expect, test } from 'vitest';
import { useLab } from '../support/lab.ts';
import { ACCOUNT } from '../support/reports.ts';
import { CODE, configMap, pipelineSpec, resource } from '../support/specs.ts';

const lab = useLab();

async function finishedPipeline(changes: object = {}) {
  const tenant = await lab.tenant();
  await tenant.apply(configMap('code', CODE), resource('Pipeline', 'shop', pipelineSpec(changes)));
  const status = await tenant.end('Pipeline', 'shop');
  expect(status).toMatchObject({ phase: 'Succeeded' });
  const stagesRun = () => tenant.ran.splice(0).map(({ plan }) => plan.stage);
  return { tenant, status, stagesRun };
}

test('runs every stage once, in order, and then writes nothing more', async () => {
  const { tenant, status, stagesRun } = await finishedPipeline();
  expect(stagesRun()).toEqual(['probe', 'generate', 'ingest', 'preprocess', 'query', 'export']);
  expect(status.datasets).toEqual({ sales: ACCOUNT });
  expect(status.stages).toMatchObject([
    { name: 'probe', state: 'Succeeded' },
    { name: 'generate', state: 'Succeeded', rows: 10 },
    { name: 'ingest', state: 'Succeeded', rows: 10, attempts: 1, seconds: expect.any(Number) },
    { name: 'preprocess', state: 'Succeeded', rows: 8 },
    { name: 'query', state: 'Succeeded', rows: 1 },
    { name: 'export', state: 'Succeeded', rows: 1 },
    { name: 'sweep', state: 'Skipped' },
  ]);
  expect(await tenant.list('Pod', 'nifi')).toEqual([]);
  expect(await tenant.kubectl('get', 'swp')).toMatch(/shop +Succeeded +True/);
  await tenant.until(async () => {
    const reasons = (await tenant.list('Event')).map(({ reason }) => reason);
    expect(reasons).toEqual(
      expect.arrayContaining(['StageStarted', 'StageSucceeded', 'Succeeded']),
    );
  });

  // Neither a new operator nor the loss of the Jobs may start anything again.
  const { resourceVersion } = (await tenant.get('Pipeline', 'shop')).metadata;
  await tenant.restartOperator(() => tenant.kubectl('delete', 'jobs', '--all'));
  await tenant.kubectl('delete', 'service', 'shop-redis');
  await tenant.until(async () => expect(await tenant.get('Service', 'shop-redis')).toBeDefined());
  expect((await tenant.get('Pipeline', 'shop')).metadata.resourceVersion).toBe(resourceVersion);
  expect(await tenant.list('Job')).toEqual([]);
});

test('an edited query reruns query and export alone, and its old answer is swept', async () => {
  const { tenant, status, stagesRun } = await finishedPipeline();
  stagesRun();
  await tenant.apply(configMap('code', { ...CODE, 'total.sql': 'SELECT 1' }));
  const edited = await tenant.end('Pipeline', 'shop', status.revision);

  const oldAnswer = status.outputs.find(({ kind }) => kind === 'results').path;
  expect(tenant.ran.at(-1)?.plan.remove).toEqual([oldAnswer]);
  expect(stagesRun()).toEqual(['probe', 'query', 'export', 'sweep']);
  expect(edited.stages[2]).toEqual({ name: 'ingest', state: 'Skipped', rows: 10 });
  await tenant.until(async () => expect(await tenant.list('ConfigMap', 'report')).toHaveLength(4));
  expect(await tenant.list('ConfigMap', 'code')).toHaveLength(1);
});

test('scales workers without new work, and datanodes by rewriting the clean data', async () => {
  const { tenant, status, stagesRun } = await finishedPipeline({ runThrough: 'preprocess' });
  expect(stagesRun()).toEqual(['probe', 'generate', 'ingest', 'preprocess']);

  await tenant.patch('Pipeline', 'shop', { spec: { stack: { spark: { workers: 3 } } } });
  await tenant.end('Pipeline', 'shop', status.revision);
  expect(await tenant.list('Pod', 'worker')).toHaveLength(3);
  expect(stagesRun()).toEqual(['probe']);

  await tenant.patch('Pipeline', 'shop', {
    spec: { stack: { hdfs: { datanodes: 2, storage: '20Gi' } } },
  });
  expect(await tenant.end('Pipeline', 'shop')).toMatchObject({ phase: 'Succeeded' });
  expect(await tenant.list('Pod', 'datanode')).toHaveLength(2);
  expect(stagesRun()).toEqual(['probe', 'preprocess', 'sweep']);
});

test('a request finds files that have changed on a volume', async () => {
  const source = { volume: { claimName: 'data', path: '*.csv' } };
  const datasets = [{ ...pipelineSpec().datasets[0], source }];
  const { tenant, status, stagesRun } = await finishedPipeline({ datasets, runThrough: 'ingest' });
  stagesRun();

  tenant.reports.identities.sales = 'one more file';
  await tenant.kubectl('annotate', 'swp/shop', 'stagewatch.dev/requested-at=now');
  expect(await tenant.end('Pipeline', 'shop', status.revision)).toMatchObject({
    requestedAt: 'now',
  });
  expect(tenant.ran[1]?.plan.datasets[0].identity).toBe('one more file');
  expect(stagesRun()).toEqual(['probe', 'ingest', 'sweep']);
});

test('deleting a Pipeline leaves its volumes and nothing else', async () => {
  const { tenant } = await finishedPipeline({ runThrough: 'ingest' });
  const [policy] = await tenant.list('NetworkPolicy');
  expect(policy.spec.ingress).toEqual([
    { from: [{ podSelector: { matchLabels: { 'stagewatch.dev/stack': 'shop' } } }] },
  ]);

  await tenant.kubectl('delete', 'swp/shop');
  await tenant.until(async () => {
    expect(await tenant.contents()).toEqual([
      'configmap/code',
      'persistentvolumeclaim/data-shop-datanode-0',
      'persistentvolumeclaim/data-shop-namenode-0',
      'persistentvolumeclaim/data-shop-redis-0',
    ]);
  });
});

test('asking again lets a stage that is at work finish', async () => {
  const tenant = await lab.tenant();
  tenant.held.add('ingest');
  await tenant.apply(
    configMap('code', CODE),
    resource('Pipeline', 'shop', pipelineSpec({ runThrough: 'ingest' })),
  );
  const ingest = await tenant.attempt('ingest');
  await tenant.setPodStatus(ingest.pod, { phase: 'Running' });
  await tenant.status(
    'Pipeline',
    'shop',
    ({ stages, waiting }) => stages[2].state === 'Running' && !waiting,
  );

  await tenant.kubectl('annotate', 'swp/shop', 'stagewatch.dev/requested-at=again');
  await tenant.status('Pipeline', 'shop', ({ waiting }) => waiting?.reason === 'Busy');
  expect(await tenant.get('Deployment', 'shop-nifi')).toMatchObject({ spec: { replicas: 1 } });
  await tenant.succeed(ingest);
  expect((await tenant.end('Pipeline', 'shop')).stages[2]).toMatchObject({
    name: 'ingest',
    state: 'Skipped',
  });
});

import { describe, expect, test } from 'vitest';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { CODE, configMap, inlineRun, pipelineSpec, resource, runSpec } from '../support/specs.ts';
import type { Tenant } from '../support/tenant.ts';

const lab = useLab({ controllers: ['namespace', 'pvc-protection'] });

/** With workers of the run's own. */
const RUN = { matrix: { workers: [3] }, forks: 1 };

describe.for([
  ['starts its servers', ['namenode']],
  ['runs a stage', ['preprocess']],
  ['measures', ['fork']],
  ['has ended', []],
] as [string, string[]][])('while a run %s', ([, held]) => {
  const reach = (tenant: Tenant) =>
    held[0] ? tenant.pod(held[0]) : tenant.end('BenchmarkRun', 'run');

  async function inlineRunThere() {
    const tenant = await lab.tenant();
    for (const component of held) tenant.held.add(component);
    await tenant.apply(configMap('code', CODE), inlineRun('run', RUN));
    await reach(tenant);
    return tenant;
  }

  test('deleting it leaves nothing, and one of the same name starts afresh', async () => {
    const tenant = await inlineRunThere();
    await tenant.apply(inlineRun('queued', { suspend: true }));
    await tenant.kubectl('delete', 'swr', '--all');
    await tenant.until(async () => expect(await tenant.contents()).toEqual(['configmap/code']));

    tenant.held.clear();
    tenant.ran.length = 0;
    await tenant.apply(inlineRun('run', RUN));
    expect(await tenant.end('BenchmarkRun', 'run')).toMatchObject({
      phase: 'Succeeded',
      forks: [{ attempts: 1 }],
    });
    expect(tenant.ran.filter(({ plan }) => plan.stage === 'fork')).toHaveLength(1);
  });

  test('deleting its Pipeline frees its turn, and it goes on when that is back', async () => {
    const shop = await shopIn(lab, {}, held);
    await shop.start('run', RUN);
    await reach(shop);
    await shop.kubectl('delete', 'swp/shop');
    if (held[0])
      expect((await shop.waiting('BenchmarkRun', 'run', 'NotFound')).object).toBe('Pipeline/shop');
    await shop.until(async () => {
      const pods = await shop.list('Pod');
      expect(pods.filter(({ status }) => status.phase !== 'Succeeded')).toEqual([]);
    });

    shop.held.clear();
    await shop.apply(inlineRun('other'));
    expect((await shop.end('BenchmarkRun', 'other')).phase).toBe('Succeeded');
    await shop.apply(resource('Pipeline', 'shop', pipelineSpec({ runThrough: 'preprocess' })));
    expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
      phase: 'Succeeded',
      forks: [{}],
    });
  });

  test('deleting its namespace does not hang', async () => {
    const tenant = await inlineRunThere();
    await tenant.kubectl('delete', 'namespace', tenant.namespace, '--timeout=180s');
    expect(await tenant.contents()).toEqual([]);
  });
});

test('a run that is recreated at once takes nothing from its namesake', async () => {
  const shop = await shopIn(lab, {}, ['fork']);
  await shop.start('run', { forks: 2 });
  await shop.succeed(await shop.attempt('fork'));
  const { name } = await shop.attempt('fork');
  await shop.restartOperator(async () => {
    await shop.kubectl('delete', 'swr/run');
    await shop.start('run', { forks: 2 });
  });
  await shop.until(async () => expect(await shop.get('Job', name)).toBeUndefined());
  shop.held.clear();
  const { forks } = await shop.end('BenchmarkRun', 'run');
  expect(forks.map(({ applicationId }) => applicationId)).not.toContain('app-1');
  expect(forks).toHaveLength(2);
});

test('the longest names, alike but for their ends, get valid children of their own', async () => {
  const tenant = await lab.tenant({ concurrentRuns: 2 });
  const names = ['a', 'b'].map((end) => `1.${'x'.repeat(250)}${end}`);
  const setup = [
    { name: 'own', workers: 3 },
    { name: 'native', mode: 'kubernetes' },
  ];
  await tenant.apply(
    configMap('code', CODE),
    ...names.flatMap((name) => [
      resource('Pipeline', name, pipelineSpec({ runThrough: 'preprocess' })),
      resource(
        'BenchmarkRun',
        name,
        runSpec({ pipelineRef: { name }, matrix: { setup }, forks: 1 }),
      ),
    ]),
  );
  await tenant.kubectl('wait', '--for=condition=Complete', 'swr', '--all', '--timeout=5m');
  expect(await tenant.list('StatefulSet')).toHaveLength(6);
  expect(await tenant.list('Job', 'fork')).toHaveLength(4);
  // Spark allows an executor's prefix 237 characters, and adds 17 to the application's name.
  for (const { plan } of tenant.ran.filter(({ plan }) => plan.spark))
    expect(plan.spark.name.length).toBeLessThanOrEqual(220);
});

import { once } from 'node:events';
import { expect, test } from 'vitest';
import { pause } from '../../operator/src/util/time.ts';
import { startFlakyProxy } from '../support/flaky-proxy.ts';
import { installedSettings, useLab } from '../support/lab.ts';
import { spawnOperator } from '../support/operator-process.ts';
import { CODE, configMap, inlineRun } from '../support/specs.ts';
import { type Tap, tapped } from '../support/tapped-client.ts';
import type { Tenant } from '../support/tenant.ts';

const MAX_DEATHS = 1000;

const lab = useLab();

/** Every stage, the Pipeline's workers and the run's own, and enough forks for verdicts. */
function startRun(tenant: Tenant) {
  const matrix = { api: ['rdd', 'sql'], workers: [1, 3] };
  // Or each run would draw an order of its own.
  const run = inlineRun('run', { matrix, forks: 3, seed: 1 }, { runThrough: 'export' });
  return tenant.apply(configMap('code', CODE), run);
}

/** All that must not depend on what befell the operator. */
async function resultIn(tenant: Tenant) {
  const { phase, cells, comparisons, answers, datasets, forks } = await tenant.end(
    'BenchmarkRun',
    'run',
  );
  return {
    status: { phase, cells, comparisons, answers, datasets },
    forks: forks?.map((fork) => ({ ...fork, report: undefined, seconds: undefined })),
    ran: tenant.ran.map(({ plan }) => plan.stage),
    jobs: (await tenant.list('Job')).length,
  };
}

let undisturbed: ReturnType<typeof resultIn> | undefined;

async function expectUndisturbedResult(tenant: Tenant) {
  undisturbed ??= lab.tenant().then(async (calm) => (await startRun(calm), resultIn(calm)));
  const [actual, expected] = await Promise.all([resultIn(tenant), undisturbed]);
  expect(expected).toMatchObject({ status: { phase: 'Succeeded' }, jobs: 12 });
  expect(actual).toEqual(expected);
}

type Moment = [when: 'before' | 'after', write: number];

/** Cuts an operator off for good at one of its writes, with no answer to it and no goodbye. */
function deathAt([when, fatalWrite]: Moment, secret: { exists: boolean }) {
  const death = Promise.withResolvers<string>();
  let writes = 0;
  const tap: Tap = async (call, forward) => {
    const isSecret = call.path.includes('/secrets');
    const send = () => forward().finally(() => (secret.exists ||= isSecret));
    if (writes < fatalWrite) {
      // It may not read Secrets, so each life tries anew to create its own, to no effect.
      const isIdle = call.path.includes('/leases') || (isSecret && secret.exists);
      const isWork = call.method !== undefined && !isIdle;
      if (!isWork || ++writes < fatalWrite) return send();
      if (when === 'after') (await send().catch(() => undefined))?.resume();
      death.resolve(`${call.method} ${call.path}`);
    }
    throw new Error('this operator is dead');
  };
  return { tap, died: death.promise };
}

test.for<[string, Moment[]]>([
  [
    'before and after every write',
    [
      ['before', 1],
      ['after', 1],
    ],
  ],
  ['between a write that was answered and the next', [['before', 2]]],
  ['after every second write', [['after', 2]]],
])('an operator that dies %s gives the same result', async ([, moments], { annotate }) => {
  const tenant = await lab.bareTenant();
  const upstream = lab.operatorClient();
  await startRun(tenant);
  const ended = lab.server.kubectl([
    '-n',
    tenant.namespace,
    'wait',
    '--for=condition=Complete',
    'swr/run',
    '--timeout=8m',
  ]);
  const fatalWrites: string[] = [];
  const secret = { exists: false };
  for (;;) {
    const { tap, died } = deathAt(moments[fatalWrites.length % moments.length], secret);
    // Under one identity, so that no life has to wait for the last one's lease.
    const options = { client: tapped(upstream, tap), identity: 'phoenix', logLevel: 'silent' };
    const operator = lab.operatorFor(tenant.namespace, options);
    const write = await Promise.race([died, ended.then(() => undefined)]);
    await operator.stop();
    if (!write) break;
    fatalWrites.push(write);
    expect(fatalWrites.length, `it makes no progress past ${write}`).toBeLessThan(MAX_DEATHS);
  }
  await annotate(`${fatalWrites.length} deaths`);
  expect(fatalWrites.length).toBeGreaterThan(50);
  await expectUndisturbedResult(tenant);
});

test('a standby takes over from a leader that is killed in mid-run', async ({ onTestFinished }) => {
  const tenant = await lab.bareTenant();
  const settings = {
    ...(await installedSettings(lab.server, 'default')),
    watchNamespace: tenant.namespace,
    lease: { namespace: 'default', name: tenant.namespace, seconds: 20 },
  };
  const replica = async (leads: number) => {
    const operator = await spawnOperator(lab.server.kubeconfig, settings);
    onTestFinished(() => void operator.child.kill('SIGKILL'));
    const metrics = async () => (await fetch(`${operator.address}/metrics`)).text();
    await tenant.until(async () => expect(await metrics()).toContain(`stagewatch_leader ${leads}`));
    return { ...operator, metrics };
  };
  const leader = await replica(1);
  const standby = await replica(0);
  tenant.held.add('fork');
  await startRun(tenant);
  await tenant.succeed(await tenant.attempt('fork'));
  await tenant.attempt('fork');
  expect(await leader.metrics()).toContain('stagewatch_reconciles_total{');
  expect(await standby.metrics()).not.toContain('stagewatch_reconciles_total{');

  leader.child.kill('SIGKILL');
  await once(leader.child, 'exit');
  tenant.held.clear();
  await expectUndisturbedResult(tenant);
});

test('Jobs that end while the API server drops watches and refuses all are counted once', async () => {
  const tenant = await lab.bareTenant();
  using proxy = await startFlakyProxy(lab.operatorClient());
  const operator = lab.operatorFor(tenant.namespace, { client: proxy.client, logLevel: 'silent' });
  const outages = { ingest: 410, query: 429, fork: 500 };
  for (const stage of Object.keys(outages)) tenant.held.add(stage);
  await startRun(tenant);
  for (const [stage, status] of Object.entries(outages)) {
    const attempt = await tenant.attempt(stage);
    proxy.refuse(status);
    await tenant.succeed(attempt);
    await pause(1500);
    proxy.refuse(undefined);
  }
  tenant.held.clear();
  await expectUndisturbedResult(tenant);
  await operator.stop();
});

test('a finished run stays as it is, with its Jobs, reports and snapshot gone', async () => {
  const tenant = await lab.tenant();
  await tenant.apply(configMap('code', CODE), inlineRun('run'));
  const status = await tenant.end('BenchmarkRun', 'run');
  const { uid } = (await tenant.get('BenchmarkRun', 'run')).metadata;
  const own = `--selector=stagewatch.dev/owner-uid=${uid}`;
  await tenant.restartOperator(() => tenant.kubectl('delete', 'jobs,cm,swp', own));

  // Runs are handled in turn, so the new operator has seen the first once the second has ended.
  await tenant.apply(inlineRun('later'));
  await tenant.end('BenchmarkRun', 'later');
  expect((await tenant.get('BenchmarkRun', 'run')).status).toEqual(status);
  expect(await tenant.contents(own)).toEqual([]);
});

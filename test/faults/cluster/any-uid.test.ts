/** One Pipeline under two installs, neither with the images' user. The second test builds on the first. */
import { afterAll, expect, test, vi } from 'vitest';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { useNamespace } from '../../e2e/support/cluster.ts';
import { assigning } from '../../support/admission.ts';
import { CHART } from '../../support/specs.ts';
import { CODE, ROWS, shop, TOTALS } from './shop.ts';

const SYSTEM = '--namespace=stagewatch-system';
const CHOSEN = { assigned: false, uid: 4242, gid: 4343 };
const DEFAULT = { assigned: false, uid: 10_001, gid: 10_001 };
const ASSIGNED_UID = 1_000_680_000;
const JVMS = ['sts/shop-namenode', 'sts/shop-datanode', 'deploy/shop-master', 'deploy/shop-worker'];

const cluster = useNamespace();
afterAll(() => install(DEFAULT));

/** Returns once the earlier operator, which would still make its kind of pod, has gone. */
async function install(podUser: object) {
  const values = ['--reuse-values', `--set-json=podUser=${JSON.stringify(podUser)}`];
  await capture(['helm', 'upgrade', 'stagewatch', CHART, SYSTEM, ...values, '--wait']);
  const operators = ['pods', '--selector=app.kubernetes.io/component=operator', '--output=name'];
  await vi.waitFor(
    async () =>
      expect(
        (await capture(['kubectl', SYSTEM, 'get', ...operators])).match(/pod\//g),
      ).toHaveLength(1),
    { timeout: 120_000, interval: 1000 },
  );
}

async function succeeds(pipeline: object) {
  await cluster.apply(CODE, pipeline);
  const status = await cluster.status('swp/shop', ({ phase }) => phase === 'Succeeded');
  expect(status.failure).toBeUndefined();
  expect(status.datasets.sales).toMatchObject({ read: ROWS, kept: ROWS });
  return status.stages.filter(({ state }) => state !== 'Skipped').map(({ name }) => name);
}

async function expectAllToRunAs(uid: number) {
  const id = async (workload: string, flag: string) =>
    (await cluster.exec(workload, 'id', flag)).trim();
  for (const workload of [...JVMS, 'sts/shop-redis', 'deploy/shop-gateway'])
    expect(await id(workload, '-u'), workload).toBe(String(uid));
  for (const workload of JVMS) expect(await id(workload, '-un'), workload).toBe('stagewatch');
  // The Jobs' pods have ended, so their specs must tell.
  for (const { metadata, spec } of (await cluster.get('pods')).items)
    expect(spec.securityContext.runAsUser, metadata.name).toBe(uid);
}

const inRedis = async () =>
  JSON.parse(await cluster.exec('sts/shop-redis', 'redis-cli', 'get', 'totals'));

test('under a UID that the chart names, every stage runs and the answer is right', async () => {
  await install(CHOSEN);
  const operator = await capture(['kubectl', SYSTEM, 'exec', 'deploy/stagewatch', '--', 'id']);
  expect(operator).toMatch(/^uid=4242 gid=4343 /);
  await capture(['helm', 'test', 'stagewatch', SYSTEM]);

  expect(await succeeds(shop())).toEqual(expect.arrayContaining(['ingest', 'query', 'export']));
  await expectAllToRunAs(CHOSEN.uid);
  expect(await inRedis()).toEqual(TOTALS);
});

test("under a UID that admission assigns, the earlier UID's data is read and added to", async ({
  onTestFinished,
}) => {
  await cluster.kubectl(['delete', 'swp/shop', '--cascade=foreground']);
  await vi.waitFor(async () => expect((await cluster.get('pods')).items).toHaveLength(0), {
    timeout: 120_000,
    interval: 1000,
  });
  await install({ ...DEFAULT, assigned: true });
  // With the same group, nothing at a volume's root shows that its files need handing over.
  onTestFinished(await cluster.admitPods(assigning(ASSIGNED_UID, CHOSEN.gid)));

  const pipeline = shop();
  const doubled = {
    name: 'totals',
    sql: 'SELECT id % 3 AS shelf, 2 * sum(amount) AS total FROM sales GROUP BY 1 ORDER BY 1',
    results: [{ name: 'totals', columns: ['shelf', 'total'], ordered: true }],
  };
  const ran = await succeeds({ ...pipeline, spec: { ...pipeline.spec, queries: [doubled] } });
  expect(ran).toEqual(['probe', 'query', 'export', 'sweep']);
  await expectAllToRunAs(ASSIGNED_UID);
  expect(await inRedis()).toEqual(TOTALS.map(({ shelf, total }) => ({ shelf, total: 2 * total })));
});

/** The longer benchmarks of the Pipeline that test/e2e/own-study.test.ts runs. */
import { beforeAll, expect, test, vi } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';
import {
  addFebruarySales,
  createShopData,
  GROWN_STACK,
  shopStudy,
} from '../e2e/support/shop-study.ts';

const cluster = useNamespace();

beforeAll(async () => {
  await createShopData(cluster);
  await addFebruarySales(cluster);
});

const work = (rounds: number) => `
import hashlib

def digest(_):
    return len(hashlib.pbkdf2_hmac("sha256", b"a", b"b", ${rounds}))

def busy(spark, tables, params):
    return [(spark.sparkContext.parallelize(range(2), 2).map(digest).sum(),)]
`;

test("measures on Spark's own scheduler and on workers of the run's own, and keeps the event logs", async () => {
  // The data is first stored on one datanode, so that the run has to spread it over the second.
  const stored = await cluster.stagewatch('run', shopStudy({ run: {} }));
  expect(stored.json.failure).toBeUndefined();

  const setup = [
    { name: 'native', mode: 'kubernetes', workers: 2 },
    { name: 'small', memory: '600Mi' },
  ];
  const { json } = await cluster.stagewatch(
    'bench',
    shopStudy({
      stack: GROWN_STACK,
      run: {
        queries: ['totals'],
        matrix: { setup, join: ['auto', 'merge'], layout: ['plain', 'bucketed'] },
      },
    }),
  );
  expect(json.failure).toBeUndefined();
  expect(json.cells.map(({ outcome }) => outcome)).toEqual(Array(8).fill('Measured'));
  const [plain, bucketed] = json.cells.slice(2);
  expect(plain.joins.join()).toContain('SortMergeJoin');
  expect(bucketed.exchanges.length).toBeLessThan(plain.exchanges.length);
  expect(bucketed.layoutSeconds).toBeGreaterThan(0);
  expect(json.samples).toHaveLength(8);
  const names = json.environment.datasets.find(({ name }) => name === 'names');
  // Two datanodes mean two replicas.
  expect(names.datanodeBytes).toEqual({
    'shop-datanode-0': names.bytes,
    'shop-datanode-1': names.bytes,
  });
  expect(names.partitions).toEqual({ native: 1, small: 1 });

  const ids = Object.fromEntries(json.forks.map((fork) => [fork.setup, fork.applicationId]));
  expect(ids).toEqual({
    native: expect.stringMatching(/^spark-/),
    small: expect.stringMatching(/^app-/),
  });
  await vi.waitFor(
    async () => {
      const listed = await cluster.exec(
        'sts/shop-namenode',
        'curl',
        '-sS',
        'http://shop-history:18080/api/v1/applications?status=completed',
      );
      expect(
        JSON.parse(listed)
          .map(({ id }) => id)
          .sort(),
      ).toEqual(Object.values(ids).sort());
    },
    { timeout: 90_000, interval: 3000 },
  );
});

test('a checkout that does three times the work trips the gate', async () => {
  const queries = [
    { name: 'busy', rdd: 'work:busy', results: [{ name: 'busy', columns: ['bytes'] }] },
  ];
  const checkout = (rounds: number) =>
    shopStudy({
      stack: GROWN_STACK,
      queries,
      files: { 'work.py': work(rounds) },
      run: { forks: 3, warmups: 1 },
    });
  const { json, exitCode } = await cluster.stagewatch(
    'bench',
    checkout(6_000_000),
    '--against',
    checkout(2_000_000),
    '--max-slowdown',
    '20',
  );
  expect(json.comparisons).toMatchObject([
    { cell: 'busy/code=candidate', axis: 'code', verdict: 'slower' },
  ]);
  expect(json.failure).toMatchObject({ stage: 'gate' });
  expect(exitCode).toBe(3);
});

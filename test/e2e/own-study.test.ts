/** One Pipeline of a user's own, taken through a day's work. Each test builds on the one before. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { configMap, resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';
import { useNamespace } from './support/cluster.ts';

const cluster = useNamespace();
/** Run by test:slow alone, so no other test may build on one of these. */
const SLOW = { tags: ['slow'] };

const TOTALS = `
  SELECT name, sum(quantity * price) AS total
  FROM sales JOIN prices USING (product) JOIN names USING (product)
  WHERE quantity >= :least GROUP BY name ORDER BY name`;

const work = (rounds: number) => `
import hashlib

def digest(_):
    return len(hashlib.pbkdf2_hmac("sha256", b"a", b"b", ${rounds}))

def busy(spark, tables, params):
    return [(spark.sparkContext.parallelize(range(2), 2).map(digest).sum(),)]
`;

interface Changes {
  files?: Record<string, string>;
  queries?: object[];
  stack?: object;
  run?: object;
}

function study({ files, queries, stack, run }: Changes = {}) {
  const dataset = (name: string, source: object, column: object) => ({
    name,
    source,
    columns: [{ name: 'product', required: true }, column],
  });
  const spec = {
    params: { least: 0 },
    datasets: [
      dataset(
        'sales',
        { volume: { claimName: 'data', path: '2026/*.csv' } },
        { name: 'quantity', type: 'int' },
      ),
      dataset(
        'prices',
        { configMap: { name: 'prices', key: 'prices.csv' } },
        { name: 'price', type: 'long' },
      ),
      dataset('names', { file: 'names ${x}.csv' }, { name: 'name' }),
    ],
    layouts: [
      { name: 'bucketed', datasets: ['sales', 'prices'], bucket: { by: ['product'], count: 2 } },
    ],
    queries: queries ?? [
      { name: 'totals', sqlFile: 'totals.sql', hintDatasets: ['prices'], sink: 'csv' },
      { name: 'count', sql: 'SELECT count(*) AS n FROM sales' },
    ],
    // A run needs no answers from the Pipeline, and each Spark application costs half a minute.
    runThrough: run ? 'preprocess' : 'export',
    stack: { spark: { workers: 1, historyServer: true }, ...stack },
  };
  return folderWith({
    'pipeline.yaml': resource('Pipeline', 'shop', spec),
    'benchmark.yaml': resource('BenchmarkRun', 'shop', {
      pipelineRef: { name: 'shop' },
      forks: 1,
      warmups: 0,
      repetitions: 1,
      ...run,
    }),
    'totals.sql': TOTALS,
    // Padded past the window of unacknowledged bytes that an upload may have.
    'names ${x}.csv': `product,name\nP1,Äpfel\nP2,"Pears, ripe"\n${`P9,${'x'.repeat(1000)}\n`.repeat(12_000)}`,
    ...files,
  });
}

async function writeToVolume(name: string, content: string) {
  const image = await capture([
    'kubectl',
    '-n',
    'stagewatch-system',
    'get',
    'deploy/stagewatch',
    '-o',
    'jsonpath={.spec.template.spec.containers[0].image}',
  ]);
  const container = {
    name: 'writer',
    image,
    command: [
      'sh',
      '-c',
      'mkdir -p /data/2026 && printf %s "$1" > "/data/2026/$0.csv"',
      name,
      content,
    ],
    volumeMounts: [{ name: 'data', mountPath: '/data' }],
    securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
  };
  const spec = {
    restartPolicy: 'Never',
    securityContext: {
      runAsNonRoot: true,
      fsGroup: 10_001,
      seccompProfile: { type: 'RuntimeDefault' },
    },
    containers: [container],
    volumes: [{ name: 'data', persistentVolumeClaim: { claimName: 'data' } }],
  };
  await cluster.apply({ apiVersion: 'v1', kind: 'Pod', metadata: { name }, spec });
  await cluster.kubectl([
    'wait',
    `pod/${name}`,
    '--for=jsonpath={.status.phase}=Succeeded',
    '--timeout=120s',
  ]);
}

async function run(folder: string, ...flags: string[]) {
  const { json } = await cluster.stagewatch('run', folder, ...flags);
  expect(json.failure).toBeUndefined();
  return {
    ...json,
    ran: json.stages.filter(({ state }) => state === 'Succeeded').map(({ name }) => name),
  };
}

const GROWN = { hdfs: { datanodes: 2 } };

test('joins a volume, a ConfigMap and an upload', async () => {
  const claim = { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } };
  await cluster.apply(
    { apiVersion: 'v1', kind: 'PersistentVolumeClaim', metadata: { name: 'data' }, spec: claim },
    configMap('prices', { 'prices.csv': 'price,product\n10,P1\n100,P2\n' }),
  );
  await writeToVolume('january', 'product,quantity\nP1,1\nP2,2\nP1,3\n');
  const { results } = await run(study());
  expect(results).toEqual({
    totals: [
      { name: 'Pears, ripe', total: 200 },
      { name: 'Äpfel', total: 40 },
    ],
    count: [{ n: 3 }],
  });
});

test("saves the answers, shows a log, and forwards the servers' pages", async () => {
  const folder = folderWith({});
  await cluster.stagewatch('results', 'shop', 'totals', '--to', folder);
  expect(readFileSync(join(folder, 'totals.csv'), 'utf8')).toBe(
    'name,total\r\n"Pears, ripe",200\r\nÄpfel,40\r\n',
  );
  const { json } = await cluster.stagewatch('logs', 'shop', 'redis');
  expect(json.log).toContain('Ready to accept connections');

  for (const [page, words] of Object.entries({
    spark: 'Spark Master',
    history: 'History Server',
    hdfs: 'HDFS',
  })) {
    const ui = cluster.start('ui', 'shop', page);
    try {
      await vi.waitFor(() => expect(ui.output.stdout).toMatch(/^http.*\n/), 30_000);
      expect(await (await fetch(ui.output.stdout.trim())).text()).toContain(words);
    } finally {
      expect(await ui.interrupt()).toMatchObject({ exitCode: 0 });
    }
  }
});

test('an edited query reruns query and export alone, and a removed one leaves Redis', async () => {
  const { results, ran } = await run(study(), '--param', 'least=3', '--query', 'totals');
  expect(results).toEqual({ totals: [{ name: 'Äpfel', total: 30 }] });
  expect(ran).toEqual(['probe', 'query', 'export', 'sweep']);
  const keys = await cluster.exec('sts/shop-redis', 'redis-cli', 'keys', '*');
  expect(keys.trim().split('\n').sort()).toEqual(['stagewatch:export', 'totals']);
  expect(
    await cluster.exec('sts/shop-namenode', 'hdfs-node', 'dfs', '-ls', '/stagewatch/v1/results'),
  ).toContain('Found 1 items');
});

test('a new file on the volume changes the answer, on an HDFS that has grown', async () => {
  await writeToVolume('february', 'quantity;product\r\n5;P2\r\n');
  const { results } = await run(study({ stack: GROWN }));
  expect(results.totals[0]).toEqual({ name: 'Pears, ripe', total: 700 });
  expect(await cluster.exec('sts/shop-namenode', 'hdfs-node', 'dfsadmin', '-report')).toContain(
    'Live datanodes (2)',
  );
});

test(
  "measures on Spark's own scheduler and on workers of the run's own, and keeps the event logs",
  SLOW,
  async () => {
    const setup = [
      { name: 'native', mode: 'kubernetes', workers: 2 },
      { name: 'small', memory: '600Mi' },
    ];
    const { json } = await cluster.stagewatch(
      'bench',
      study({
        stack: GROWN,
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
  },
);

test('a checkout that does three times the work trips the gate', SLOW, async () => {
  const queries = [
    { name: 'busy', rdd: 'work:busy', results: [{ name: 'busy', columns: ['bytes'] }] },
  ];
  const checkout = (rounds: number) =>
    study({
      stack: GROWN,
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

test('a variant with another answer fails the run, which shows its rows', async () => {
  const variants = {
    right: { sqlFile: 'totals.sql' },
    wrong: { sql: TOTALS.replace('sum(', 'max(') },
  };
  const changes = {
    stack: GROWN,
    queries: [{ name: 'totals', variants }],
    run: { matrix: { variant: ['right', 'wrong'] } },
  };
  const { json, exitCode } = await cluster.stagewatch('bench', study(changes));
  expect(json.failure).toMatchObject({
    stage: 'verify',
    cell: 'totals/variant=wrong',
    message: expect.stringMatching(/700.*500|500.*700/s),
  });
  expect(exitCode).toBe(1);
});

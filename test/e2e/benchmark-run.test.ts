import { readFileSync } from 'node:fs';
import { loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { useNamespace } from './support/cluster.ts';

const ROWS = 20_000;
const cluster = useNamespace();

test('kubectl apply of one BenchmarkRun gives timings of rows that went through NiFi', async () => {
  const release = await capture([
    'helm',
    'status',
    'stagewatch',
    '-n',
    'stagewatch-system',
    '-o',
    'json',
  ]);
  expect(JSON.parse(release).info.status).toBe('deployed');

  const [code, run] = JSON.parse(
    JSON.stringify(loadAll(readFileSync('manifests/disk-failures/all-in-one.yaml', 'utf8'))),
  );
  run.spec.pipeline.datasets[0].source.generate.rows = ROWS;
  // NiFi then stays until the measuring begins, long enough to be asked.
  run.spec.pipeline.stack = { nifi: { keepRunning: true } };
  await cluster.apply(code, {
    ...run,
    spec: { ...run.spec, forks: 1, warmups: 0, repetitions: 1 },
  });

  const hasIngested = ({ stages = [] }) =>
    stages.some(({ name, state }) => name === 'ingest' && state === 'Succeeded');
  const { pipeline, failure } = await cluster.status('swr/disk-failures', hasIngested);
  expect(failure).toBeUndefined();
  const reply = await cluster.exec(
    `deploy/${pipeline}-nifi`,
    'curl',
    '-sS',
    'http://127.0.0.1:8080/nifi-api/counters',
  );
  const fromOutside = ['curl', '-sS', `http://${pipeline}-nifi:8080/nifi-api/counters`];
  expect(await cluster.exec(`sts/${pipeline}-namenode`, ...fromOutside)).toContain('missing token');
  const counters = JSON.parse(reply).counters.aggregateSnapshot.counters.filter(({ context }) =>
    context.includes('disks'),
  );
  const counted = Object.fromEntries(counters.map(({ name, valueCount }) => [name, valueCount]));
  expect(counted).toMatchObject({ 'Rows read': ROWS, 'Rows written': ROWS });

  const status = await cluster.status('swr/disk-failures', ({ phase }) => phase === 'Succeeded');
  expect(status.failure).toBeUndefined();
  await cluster.kubectl(['wait', '--for=condition=Complete', 'swr/disk-failures']);
  expect(await cluster.kubectl(['get', 'swr'])).toMatch(/Succeeded +1\/1 forks/);

  const { read, kept, duplicates, rejected } = status.datasets.disks;
  expect(read).toBe(ROWS);
  expect(Object.values<number>(rejected).reduce((sum, rows) => sum + rows, kept + duplicates)).toBe(
    ROWS,
  );
  const ids = ['query1', 'query2', 'query3'].flatMap((query) =>
    ['rdd', 'sql'].flatMap((api) =>
      ['avro', 'parquet'].map((format) => `${query}/api=${api}/format=${format}`),
    ),
  );
  expect(status.cells).toMatchObject(ids.map((id) => ({ id, outcome: 'Measured' })));
  for (const { axes, seconds, metrics } of status.cells) {
    expect(seconds).toBeGreaterThan(0);
    // SQL pushes its filters into the scan, and so may read fewer.
    expect(metrics.recordsRead).toBeGreaterThanOrEqual(axes.api === 'rdd' ? kept : 1);
  }
  expect(status.environment).toMatchObject({
    versions: { spark: expect.any(String) },
    nodes: [{ cores: expect.any(Number) }],
  });
});

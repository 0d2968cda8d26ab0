import { expect, test } from 'vitest';
import { sparkImageOf } from '../../scripts/images/image.ts';
import { OLDER_SPARK } from '../../scripts/tools/older-spark.ts';
import { hostAddress, useNamespace } from '../e2e/support/cluster.ts';
import { nightlyJob } from '../support/nightly-job.ts';
import { S3_KEYS } from '../support/s3-server.ts';

const cluster = useNamespace();

test('old and new are compared on Spark 3.5 and 4, over tables that stay on S3', async () => {
  const { folder, edit, answer } = await nightlyJob(600_000, await hostAddress());
  await cluster.applySecrets({ s3: S3_KEYS });
  edit('pipeline.yaml', ({ stack }) =>
    Object.assign(stack.spark, { workers: 1, cores: 2, scratch: '1Gi', spread: true }),
  );
  const setup = [
    { name: 'spark3', image: sparkImageOf(OLDER_SPARK).reference },
    { name: 'spark4' },
  ];
  edit('benchmark.yaml', (spec) =>
    Object.assign(spec, {
      matrix: { ...spec.matrix, setup },
      forks: 3,
      warmups: 1,
      repetitions: 1,
    }),
  );

  const { json, stderr } = await cluster.stagewatch('bench', folder);
  console.table(json.comparisons, ['cell', 'axis', 'ratio', 'low', 'high', 'verdict']);
  console.table(json.environment?.settings);
  expect(json.failure).toBeUndefined();
  expect(json.cells.map(({ outcome }) => outcome)).toEqual(Array(4).fill('Measured'));
  expect(json.answers).toMatchObject([{ results: [{ rows: answer.length }] }]);
  expect(json.comparisons).toContainEqual(
    expect.objectContaining({
      axis: 'overall',
      cell: 'query/setup=spark4/variant=new',
      referenceCell: 'query/setup=spark3/variant=old',
      test: 'paired',
    }),
  );
  expect(json.ignoredColumns).toEqual(['loaded_at']);
  expect(json.environment.settings).toMatchObject({
    'spark.sql.ansi.enabled': { spark3: 'false', spark4: 'true' },
    'spark.version': { spark3: OLDER_SPARK, spark4: expect.stringMatching(/^4\./) },
  });
  expect(stderr).toMatch(/about \d+ (s|min) left/);

  const { results } = (await cluster.stagewatch('run', folder)).json;
  for (const row of answer) expect(results.query).toContainEqual(expect.objectContaining(row));

  const listing = await cluster.exec('sts/nightly-namenode', 'hdfs-node', 'dfs', '-ls', '-R', '/');
  const folders = [...listing.matchAll(/^-.* \/stagewatch\/v1\/(\w+)/gm)].map(([, kind]) => kind);
  expect(new Set([...folders, 'runs'])).toEqual(new Set(['listings', 'results', 'runs']));
  expect(await cluster.kubectl(['get', 'all,cm,stagewatch', '-o', 'json'])).not.toContain(
    S3_KEYS.AWS_SECRET_ACCESS_KEY,
  );
});

test('Spark 3.5 starts its own executor pods, with the same packages and credentials', async () => {
  const { folder, edit, answer } = await nightlyJob(3000, await hostAddress());
  await cluster.applySecrets({ s3: S3_KEYS });
  await cluster.apply({ apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'team' } });
  const image = sparkImageOf(OLDER_SPARK).reference;
  edit('pipeline.yaml', ({ stack: { spark } }) =>
    Object.assign(spark, {
      mode: 'kubernetes',
      image,
      workers: 1,
      serviceAccountName: 'team',
      scratch: '1Gi',
    }),
  );
  const { json } = await cluster.stagewatch('run', folder);
  expect(json.failure).toBeUndefined();
  for (const row of answer) expect(json.results.query).toContainEqual(expect.objectContaining(row));
});

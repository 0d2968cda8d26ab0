/** Lake tables, a suite, Comet and `tune` on the operator. */
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { IVY_FOLDER } from '../../operator/src/local/application.ts';
import { lakeWriters } from '../../scripts/tools/lake-writers.ts';
import { hostAddress, useNamespace } from '../e2e/support/cluster.ts';
import { stagewatch } from '../support/cli.ts';
import { S3_KEYS, S3_WRITER_KEYS, startS3 } from '../support/s3-server.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';
import { type Handler, startServer } from '../support/web-server.ts';

const cluster = useNamespace();
const WRITER = join(import.meta.dirname, '../support/write_lake.py');

/** What Spark has fetched on this machine, as a Maven repository. A sealed node reaches no other. */
const repository: Handler = ({ url }, response) => {
  const [, group = '', name, version, file] = /^\/(.*)\/([^/]+)\/([^/]+)\/([^/]+)$/.exec(url) ?? [];
  const pattern = file?.endsWith('.pom') ? `ivy-${version}.xml.original` : `*/${file}`;
  const [found] = globSync(
    join(IVY_FOLDER, 'cache', group.replaceAll('/', '.'), `${name}/${pattern}`),
  );
  response.writeHead(found ? 200 : 404).end(found && readFileSync(found));
};

test('tables that other tools wrote give their rows from S3, and a local one is uploaded', async () => {
  const [host, python, local] = [await hostAddress(), await lakeWriters(), folderWith({})];
  const buckets = folderWith({ 'lake/README': '' });
  await capture([python, WRITER, join(buckets, 'lake')]);
  await capture(['rm', '-r', join(buckets, 'lake/iceberg')]);
  const { endpoint } = await startS3(buckets, host);
  await capture([python, WRITER, local, 's3', endpoint], { env: S3_WRITER_KEYS });
  await cluster.applySecrets({ s3: S3_KEYS });

  const onS3 = (path: string, format?: string) => ({
    uri: `s3a://lake/${path}`,
    format,
    endpoint,
    secretRef: { name: 's3' },
  });
  const tables = {
    arrow: onS3('arrow.parquet'),
    delta: onS3('delta', 'delta'),
    iceberg: onS3('iceberg', 'iceberg'),
    uploaded: { uri: `file://${local}/delta`, format: 'delta' },
  };
  const counts = Object.keys(tables).map((name) => `(SELECT count(id) FROM ${name}) AS ${name}`);
  const env = [
    { name: 'DEFAULT_ARTIFACT_REPOSITORY', value: (await startServer(repository, host)).url },
  ];
  const study = folderWith({
    'pipeline.yaml': resource('Pipeline', 'lake', {
      datasets: Object.entries(tables).map(([name, external]) => ({ name, source: { external } })),
      queries: [{ name: 'counts', sql: `SELECT ${counts.join(', ')}` }],
      stack: {
        spark: { workers: 1, env, conf: { 'spark.databricks.delta.snapshotPartitions': '1' } },
      },
    }),
  });
  const { json } = await cluster.stagewatch('run', study);
  expect(json.failure).toBeUndefined();
  expect(json.results.counts).toEqual([{ arrow: 900, delta: 900, iceberg: 900, uploaded: 900 }]);
  await cluster.kubectl(['delete', 'swp', '--all']);
});

test('a suite is uploaded and run with Comet, one of its queries is tuned, and its runs have a history', async () => {
  const study = join(folderWith({}), 'tpch');
  await stagewatch(['init', '--suite=tpch', '--scale=0.01', study]);
  const { json } = await cluster.stagewatch(
    'bench',
    study,
    '--vary=accelerator=none,comet',
    '--forks=1',
    '--budget=1s',
  );
  expect(json.failure).toBeUndefined();
  expect(json.suite).toMatchObject([{ value: 'comet', queries: 22, leftOut: [] }]);
  expect(json.cells.filter(({ native }) => native)).toHaveLength(22);

  const flags = [
    '--query=q3',
    '--try=spark.sql.shuffle.partitions=2',
    '--try=spark.sql.ansi.enabled=maybe',
    '--budget=12m',
  ];
  const tuned = (await cluster.stagewatch('tune', study, ...flags)).json;
  expect(tuned).toMatchObject({ phase: 'Succeeded', candidates: 3 });
  expect(tuned.confirmation.changes).toEqual({ 'spark.sql.shuffle.partitions': '2' });
  expect(tuned.outs[0].reason).toMatch(/^fails in q3: .*ansi/);

  const { history } = (await cluster.stagewatch('report', 'pipeline/tpch')).json;
  expect(history).toContainEqual({
    cell: 'q1/setup=comet',
    runs: [expect.objectContaining({ run: json.run })],
  });
});

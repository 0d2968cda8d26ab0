/** The guard in a real spark-submit, with no CLI around it. Its executor is a JVM of its own. */
import { existsSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { plainSpark, s3Jars, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { IVY_FOLDER } from '../../operator/src/local/application.ts';
import { lakeWriters, TABLE_PACKAGES } from '../../scripts/tools/lake-writers.ts';
import { S3_WRITER_KEYS, startS3 } from '../support/s3-server.ts';
import { folderWith } from '../support/study-folder.ts';

const JOB = join(import.meta.dirname, '../support/guarded_job.py');
const MASTER = 'local-cluster[1,2,1024]';
const DATABASE = 'jdbc:derby:memory:shop;create=true';
const ICEBERG = 'org.apache.iceberg';
const WRITE_DELTA = `import sys, deltalake, pyarrow
deltalake.write_deltalake(sys.argv[1], pyarrow.table({"value": ["real"]}))`;

/** Only the variables named get the agent, and spark-env.sh resets JAVA_TOOL_OPTIONS. */
async function submit(scratch: string, variables: string[], conf: Record<string, string>) {
  const { python, env } = await plainSpark();
  const cwd = folderWith({ 'spark-env.sh': 'export JAVA_TOOL_OPTIONS=-Dfile.encoding=UTF-8\n' });
  const agent = `-javaagent:${await guardJar()}=${Buffer.from(`scratch=${scratch}`).toString('base64url')}`;
  const settings = Object.entries({
    'spark.plugins.defaultList': 'dev.stagewatch.guard.GuardPlugin',
    'spark.log.level': 'WARN',
    'spark.ui.enabled': 'false',
    ...conf,
  }).map(([key, value]) => `--conf=${key}=${value}`);
  // The cluster's worker writes into SPARK_HOME, which other tests share.
  for (const part of ['bin', 'jars', 'python'])
    symlinkSync(join(sparkHomeOf(python), part), join(cwd, part));
  const { all, failed } = await execa(
    join(cwd, 'bin/spark-submit'),
    [`--master=${MASTER}`, ...settings, JOB, 's3a://lake', DATABASE],
    {
      cwd,
      all: true,
      reject: false,
      env: {
        ...env,
        ...S3_WRITER_KEYS,
        ...Object.fromEntries(variables.map((name) => [name, agent])),
        SPARK_CONF_DIR: cwd,
        SPARK_HOME: cwd,
        SPARK_LOCAL_IP: '127.0.0.1',
        SPARK_SCALA_VERSION: '2.13',
      },
    },
  );
  if (failed) throw new Error(all);
  return { cwd, seen: JSON.parse(/^SEEN (.*)/m.exec(all)?.[1] ?? 'null') as unknown };
}

test('a job sees its own changes to S3, and nothing real changes', async () => {
  const buckets = folderWith({
    'lake/appended/real.txt': 'real\n',
    'lake/replaced/real.txt': 'real\n',
    'lake/days/day=1/real.txt': 'real\n',
    'lake/days/day=2/real.txt': 'real\n',
    'work/keep': 'x',
  });
  await capture([await lakeWriters(), '-c', WRITE_DELTA, join(buckets, 'lake/delta')]);
  const { endpoint, checksums } = await startS3(buckets);
  const before = await checksums('lake');
  const classPath = (await s3Jars()).join(delimiter);
  const catalog = (name: string, type: string, options: Record<string, string>) => ({
    [`spark.sql.catalog.${name}`]: type,
    ...Object.fromEntries(
      Object.entries(options).map(([key, value]) => [`spark.sql.catalog.${name}.${key}`, value]),
    ),
  });
  const iceberg = (name: string, options: Record<string, string>) =>
    catalog(name, `${ICEBERG}.spark.SparkCatalog`, { warehouse: 's3a://lake/ice', ...options });

  const { cwd, seen } = await submit('s3a://work/trial', ['JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS'], {
    'spark.stagewatch.master': MASTER,
    'spark.driver.extraClassPath': classPath,
    'spark.executor.extraClassPath': classPath,
    'spark.hadoop.fs.s3a.endpoint': endpoint,
    'spark.hadoop.fs.s3a.endpoint.region': 'us-east-1',
    'spark.hadoop.fs.s3a.path.style.access': 'true',
    'spark.jars.ivy': IVY_FOLDER,
    'spark.jars.packages': TABLE_PACKAGES.join(','),
    'spark.sql.shuffle.partitions': '2',
    'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
    'spark.sql.sources.parallelPartitionDiscovery.parallelism': '2',
    'spark.databricks.delta.snapshotPartitions': '2',
    'spark.databricks.delta.retentionDurationCheck.enabled': 'false',
    ...catalog('spark_catalog', 'org.apache.spark.sql.delta.catalog.DeltaCatalog', {}),
    ...iceberg('files', { type: 'hadoop' }),
    ...iceberg('direct', { type: 'hadoop', 'io-impl': `${ICEBERG}.inmemory.InMemoryFileIO` }),
    ...iceberg('service', { 'catalog-impl': `${ICEBERG}.inmemory.InMemoryCatalog` }),
    ...catalog('shop', 'org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog', {
      url: DATABASE,
    }),
  });

  expect(seen).toEqual({
    ...{ csv: 4, json: 4, text: 4, orc: 4, parquet: 4, rdd: 4 },
    ...{ appended: 5, replaced: 4, days: 5, streamed: 5, delta: 5, iceberg: 8 },
    'iceberg catalog': `createNamespace in ${ICEBERG}.inmemory.InMemoryCatalog`,
    'iceberg io': `newOutputFile in ${ICEBERG}.inmemory.InMemoryFileIO`,
    'jdbc tables': 0,
    'own client': expect.stringMatching(
      /^a \S+S3AFileSystem that the job has constructed/,
    ) as unknown,
    'jdbc catalog': expect.stringMatching(/^createTable in .*JDBCTableCatalog$/) as unknown,
  });
  expect(await checksums('lake')).toEqual(before);
  expect(existsSync(join(cwd, 'checkpoint'))).toBe(false);
  expect((await checksums('work')).join()).toMatch(/trial\/jdbc\/sales\/part-.*\.parquet/);
});

test('Spark does not start once spark-env.sh has dropped the agent', async () => {
  await expect(submit(`file:${folderWith({})}`, ['JAVA_TOOL_OPTIONS'], {})).rejects.toThrow(
    'ClassNotFoundException: dev.stagewatch.guard.GuardPlugin',
  );
});

test('Spark does not start with a master that nobody has named', async () => {
  await expect(submit(`file:${folderWith({})}`, ['_JAVA_OPTIONS'], {})).rejects.toThrow(
    `Stagewatch refused the master ${MASTER}`,
  );
});

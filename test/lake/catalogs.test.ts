/** Tables by name, and jobs that change Delta and Iceberg tables, through the CLI on real Spark. */
import { globSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shellQuoted } from '../../operator/src/cli/program.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { IVY_FOLDER, lakeWriters, TABLE_PACKAGES } from '../../scripts/tools/lake-writers.ts';
import { stagewatch } from '../support/cli.ts';
import { compareArguments } from '../support/jobs.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';

const SUPPORT = join(import.meta.dirname, '../support');

async function lakeWithCatalogs() {
  const lake = folderWith({});
  await capture([await lakeWriters(), `${SUPPORT}/write_lake.py`, lake]);
  const conf = {
    'spark.sql.catalogImplementation': 'hive',
    'spark.hadoop.javax.jdo.option.ConnectionURL': `jdbc:derby:${lake}/metastore;create=true`,
    'spark.sql.catalog.files': 'org.apache.iceberg.spark.SparkCatalog',
    'spark.sql.catalog.files.type': 'hadoop',
    'spark.sql.catalog.files.warehouse': `${lake}/files`,
    'spark.sql.catalog.hive': 'org.apache.iceberg.spark.SparkCatalog',
    'spark.sql.catalog.hive.type': 'hive',
    // An embedded metastore has no tables for locks, and no version.
    'spark.hadoop.hive.metastore.schema.verification': 'false',
    'spark.hadoop.iceberg.engine.hive.lock-enabled': 'false',
  };
  const options = Object.entries({
    ...conf,
    'spark.jars.ivy': IVY_FOLDER,
    'spark.jars.packages': TABLE_PACKAGES.join(','),
    'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
    'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
    'spark.sql.shuffle.partitions': '2',
    'spark.databricks.delta.snapshotPartitions': '1',
  }).flatMap((pair) => ['--conf', pair.join('=')]);
  const { python, env } = await localSpark();
  await capture(
    [`${sparkHomeOf(python)}/bin/spark-submit`, ...options, `${SUPPORT}/catalogs.py`, lake],
    { cwd: lake, env },
  );
  return { lake, conf, options: options.map(shellQuoted).join(' ') };
}

test('tables are read by their names, and a variant reads another in place of one', async () => {
  const { lake, conf } = await lakeWithCatalogs();
  const named = (name: string, table: string) => ({ name, source: { table: { name: table } } });
  const study = (...datasets: object[]) => {
    const variants = Object.fromEntries(
      ['orders', 'files', 'hive'].map((name) => [name, { tables: { orders: name } }]),
    );
    const queries = [{ name: 'count', sql: 'SELECT sum(id) FROM orders', variants }];
    const matrix = { variant: Object.keys(variants) };
    return folderWith({
      'pipeline.yaml': resource('Pipeline', 'lake', {
        datasets,
        queries,
        stack: { spark: { conf } },
      }),
      'benchmark.yaml': resource('BenchmarkRun', 'lake', {
        pipelineRef: { name: 'lake' },
        matrix,
        forks: 1,
        warmups: 0,
        repetitions: 1,
      }),
    });
  };
  const others = [named('files', 'files.shop.orders'), named('hive', 'hive.shop.frozen')];
  const bench = async (table: string) =>
    (
      await stagewatch([
        'bench',
        study(named('orders', table), ...others),
        '--local',
        `--work-dir=${lake}/work`,
      ])
    ).json;

  const { failure, cells, environment } = await bench('shop.orders');
  expect(failure).toBeUndefined();
  expect(cells).toMatchObject(
    ['Scan parquet', 'BatchScan files', 'BatchScan hive'].map((scan) => ({
      metrics: {
        recordsRead: expect.toSatisfy((rows) => rows >= 900),
        bytesReadAtMost: expect.any(Number),
      },
      scans: expect.arrayContaining([expect.stringMatching(new RegExp(`^${scan}.* orders$`))]),
    })),
  );
  const snapshot = { format: 'iceberg', version: expect.stringMatching(/^\d{10,}$/) };
  expect(environment.datasets).toMatchObject([
    snapshot,
    snapshot,
    { format: 'delta', version: '1' },
  ]);
  expect((await bench('shop.plain')).failure.message).toMatch(
    /kind parquet.*source\.external\.uri/,
  );
});

async function mergingJob() {
  const { lake, options } = await lakeWithCatalogs();
  const stamps = () =>
    globSync('{delta,files,spark-warehouse}/**', { cwd: lake })
      .sort()
      .map((name) => [name, statSync(join(lake, name)).mtimeMs]);
  const before = stamps();
  writeFileSync(
    join(lake, 'job.py'),
    `
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
spark.range(990, int(sys.argv[1])).createTempView("news")
for table in sys.argv[2:]:
    assert spark.table(table).count() == 900
    spark.sql(f"MERGE INTO {table} t USING news n ON t.id = n.id WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT *")
    spark.sql(f"INSERT INTO {table} VALUES (5000)")
`,
  );
  const compare = async (ends: number[], tables: string, ...writes: string[]) => {
    const lines = ends.map((end) => `spark-submit ${options} ${lake}/job.py ${end} ${tables}`);
    const flags = writes.map((folder) => `--writes=${lake}/${folder}`);
    return (await stagewatch(compareArguments(lines, '--local', ...flags))).json;
  };
  return { lake, compare, expectUntouched: () => expect(stamps()).toEqual(before) };
}

test('each trial merges into a clone, a wrong merge is found, and no real table gains a commit', async () => {
  const { lake, compare, expectUntouched } = await mergingJob();
  const { cells, mismatches } = await compare(
    [1010, 1011],
    'shop.orders files.shop.orders',
    'delta',
    'files',
  );
  expect(cells[0]).toMatchObject({ rows: 2 * 901 });
  expect(mismatches.map(({ result }) => result)).toEqual([
    `${lake}/delta`,
    `${lake}/files/shop/orders`,
  ]);
  expect(mismatches[0].message).toContain('1010');
  expectUntouched();
});

test("a commit to a metastore's Iceberg table is refused", async () => {
  const { compare, expectUntouched } = await mergingJob();
  const { failure } = await compare([1010, 1010], 'hive.shop.frozen', 'spark-warehouse');
  expect(failure).toMatchObject({
    reason: 'WriteRefused',
    message: expect.stringContaining('Iceberg catalog'),
  });
  expectUntouched();
});

import { shellQuoted } from '../../operator/src/cli/program.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { IVY_FOLDER } from '../../operator/src/local/application.ts';
import { lakeWriters, TABLE_PACKAGES } from '../../scripts/tools/lake-writers.ts';

const SUPPORT = import.meta.dirname;

/** Fills a folder with named Delta and Iceberg tables, and returns the settings that reach them. */
export async function writeCatalogs(
  lake: string,
): Promise<{ conf: Record<string, string>; options: string }> {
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
  return { conf, options: options.map(shellQuoted).join(' ') };
}

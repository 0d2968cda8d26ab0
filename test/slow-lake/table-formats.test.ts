/** Table formats under `compare`, with their real jars: what is copied, and what is refused. */
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { hudiJar, lakeWriters } from '../../scripts/tools/lake-writers.ts';
import { OLDER_SPARK } from '../../scripts/tools/older-spark.ts';
import { stagewatch } from '../support/cli.ts';
import { stampsOf } from '../support/harmful-jobs.ts';
import { buildJar, tableJars } from '../support/jars.ts';
import { compareArguments } from '../support/jobs.ts';
import { folderWith } from '../support/study-folder.ts';

const FOR_DELTA = [
  'spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension',
  'spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog',
  'spark.sql.shuffle.partitions=1',
  'spark.sql.sources.parallelPartitionDiscovery.parallelism=1',
  'spark.databricks.delta.snapshotPartitions=1',
  'spark.databricks.delta.retentionDurationCheck.enabled=false',
]
  .map((setting) => `--conf ${setting}`)
  .join(' ');

/** Compares the line with itself, and expects no real file to change. */
async function compareIn(folder: string, line: string, ...flags: string[]) {
  const before = stampsOf(folder);
  const args = compareArguments([line, line], '--local', ...flags);
  const { json } = await stagewatch(args, {}, folder);
  expect(stampsOf(folder)).toEqual(before);
  return json;
}

const WRITE_DELTA = `import deltalake, pyarrow
for mode, id in (("error", 0), ("overwrite", 1), ("append", 2), ("append", 3)):
    deltalake.write_deltalake("delta", pyarrow.table({"id": [id]}), mode=mode)`;

const UPKEEP = `
import glob, os
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
table = f"delta.\`{os.path.abspath('delta')}\`"
real = set(glob.glob("delta/*.parquet"))
assert len(real) == 4
spark.sql(f"OPTIMIZE {table}")
spark.sql(f"VACUUM {table} RETAIN 0 HOURS")
[compacted] = glob.glob("delta/*.parquet")
assert compacted not in real
spark.stop()
`;

test("Delta's OPTIMIZE and VACUUM replace every file of a table, but no real one", async () => {
  const folder = folderWith({ 'job.py': UPKEEP });
  await capture([await lakeWriters(), '-c', WRITE_DELTA], { cwd: folder });
  const line = `spark-submit --jars ${tableJars().join()} ${FOR_DELTA} job.py`;
  const { failure, answers } = await compareIn(folder, line);

  expect(failure).toBeUndefined();
  expect(answers[0].results).toMatchObject([{ name: 'delta', rows: 3 }]);
  expect(globSync('delta/*.parquet', { cwd: folder })).toHaveLength(4);
});

/** Nothing tells the guard that these keep no state elsewhere, as a DynamoDB log store does. */
const OF_A_VENDOR = {
  'Catalog.java': `package com.vendor;
    import org.apache.iceberg.*;
    import org.apache.iceberg.catalog.TableIdentifier;
    import org.apache.iceberg.io.*;
    public class Catalog extends org.apache.iceberg.hadoop.HadoopCatalog {
      protected TableOperations newTableOps(TableIdentifier name) {
        TableOperations files = super.newTableOps(name);
        return new TableOperations() {
          public void commit(TableMetadata from, TableMetadata to) { files.commit(from, to); }
          public TableMetadata current() { return files.current(); }
          public TableMetadata refresh() { return files.refresh(); }
          public FileIO io() { return files.io(); }
          public String metadataFileLocation(String file) { return files.metadataFileLocation(file); }
          public LocationProvider locationProvider() { return files.locationProvider(); }
        };
      }
    }`,
  // Py4J cannot call this catalog without Google's client, which the test does not have.
  'BigQuery.java': `package com.vendor;
    import org.apache.iceberg.catalog.TableIdentifier;
    import org.apache.iceberg.gcp.bigquery.BigQueryMetastoreCatalog;
    public class BigQuery {
      public static void change(String how, TableIdentifier table) {
        BigQueryMetastoreCatalog catalog = new BigQueryMetastoreCatalog();
        if (how.equals("dropTable")) catalog.dropTable(table, true);
        else if (how.equals("dropNamespace")) catalog.dropNamespace(table.namespace());
        else catalog.registerTable(table, "metadata.json");
      }
    }`,
  'LogStore.java': `package com.vendor;
    public class LogStore extends io.delta.storage.HDFSLogStore {
      public LogStore(org.apache.hadoop.conf.Configuration conf) { super(conf); }
    }`,
};

test("a vendor's catalog is only read, as BigQuery's is, and a vendor's log store takes no commit", async () => {
  const jars = [await buildJar(OF_A_VENDOR), ...tableJars()];
  const job = join(import.meta.dirname, '../support/refused_job.py');
  const store = '--conf spark.delta.logStore.file.impl=com.vendor.LogStore';
  const line = `spark-submit --jars ${jars.join()} ${FOR_DELTA} ${store} ${job}`;
  const { failure } = await compareIn(folderWith({}), line);

  expect(failure.reason, failure.message).toBe('WriteRefused');
  const log = readFileSync(/Its log is (.*)/.exec(failure.message)?.[1] ?? '', 'utf8');
  const bigQuery = 'org.apache.iceberg.gcp.bigquery.BigQueryMetastoreCatalog';
  expect(JSON.parse(/^SEEN (.*)/m.exec(log)?.[1] ?? 'null')).toEqual({
    read: 2,
    INSERT: 'commit in com.vendor.Catalog$1',
    ALTER: 'commit in com.vendor.Catalog$1',
    CREATE: 'commit in com.vendor.Catalog$1',
    DROP: 'dropTable in com.vendor.Catalog',
    BigQuery: ['dropTable', 'dropNamespace', 'registerTable'].map((is) => `${is} in ${bigQuery}`),
    REST: 'dropTable in org.apache.iceberg.rest.RESTCatalog',
    Delta: 'write in com.vendor.LogStore',
  });
});

/** With no URI for its metastore, Hudi would reach no server even without the guard. */
const HUDI_JOB = `
import os, sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.serializer", "org.apache.spark.serializer.KryoSerializer").getOrCreate()
spark.range(0, 2, 1, 1).write.format("hudi").mode("append").options(**{
    "hoodie.table.name": "sales",
    "hoodie.metadata.enable": "false",
    "hoodie.embed.timeline.server": "false",
    "hoodie.datasource.meta.sync.enable": sys.argv[1],
    "hoodie.datasource.hive_sync.enable": sys.argv[1],
    "hoodie.datasource.hive_sync.mode": "hms",
    "hoodie.datasource.hive_sync.metastore.uris": "",
}).save(os.path.abspath("hudi"))
spark.stop()
`;

test("Hudi's sync to a metastore is refused, with advice that works", async () => {
  const folder = folderWith({ 'job.py': HUDI_JOB });
  const line = `spark-submit --jars ${await hudiJar()} job.py`;
  const compare = (syncs: boolean) =>
    compareIn(folder, `${line} ${syncs}`, `--vary=spark=${OLDER_SPARK}`);

  expect((await compare(true)).failure).toMatchObject({
    reason: 'WriteRefused',
    message: expect.stringMatching(
      /initSyncClient in org\.apache\.hudi\.hive\.HiveSyncTool.*to false/,
    ),
  });
  expect((await compare(false)).failure).toBeUndefined();
});

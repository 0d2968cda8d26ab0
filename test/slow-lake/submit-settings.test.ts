/** What Stagewatch adds to a line takes nothing from it, on real Spark. */
import { expect, test } from 'vitest';
import { OLDER_SPARK } from '../../scripts/tools/older-spark.ts';
import { stagewatch } from '../support/cli.ts';
import { buildJar, tableJars } from '../support/jars.ts';
import { compareArguments } from '../support/jobs.ts';
import { folderWith } from '../support/study-folder.ts';

const SESSION = `
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
`;

const LISTS_JOB = `${SESSION}
conf, jvm = spark.sparkContext.getConf(), spark._jvm
name = sys.argv[1]
assert conf.get("spark.yarn.tags").startswith(f"{name},stagewatch-"), conf.get("spark.yarn.tags")
assert conf.get("spark.executorEnv.JAVA_TOOL_OPTIONS").startswith(f"-D{name} -javaagent:")
assert conf.get("spark.yarn.appMasterEnv.JAVA_TOOL_OPTIONS").startswith(f"-D{name} -javaagent:")
assert jvm.System.getProperty("site.plugin") == "loaded"
assert conf.get("spark.plugins.defaultList") == "SitePlugin,dev.stagewatch.guard.GuardPlugin"
files = [each.rpartition("/")[2] for each in conf.get("spark.yarn.dist.files").split(",")]
assert files == [f"{name}.xml", "stagewatch-guard.jar"], files
assert [each.rpartition("/")[2] for each in conf.get("spark.files").split(",")] == ["own.txt"]
spark.stop()
`;

const SITE_PLUGIN = `
import org.apache.spark.api.plugin.*;
public class SitePlugin implements SparkPlugin {
  public DriverPlugin driverPlugin() { System.setProperty("site.plugin", "loaded"); return null; }
  public ExecutorPlugin executorPlugin() { return null; }
}`;

function propertiesOf(name: string): string {
  return `
spark.yarn.tags ${name}
spark.yarn.dist.files=/etc/${name}.xml
spark.plugins.defaultList SitePlugin
spark.executorEnv.JAVA_TOOL_OPTIONS -D${name}
spark.yarn.appMasterEnv.JAVA_TOOL_OPTIONS -D${name}
`;
}

test('the lists of spark-defaults.conf and --properties-file stay, in both versions of Spark', async () => {
  const folder = folderWith({
    'job.py': LISTS_JOB,
    'own.txt': '',
    'conf/spark-defaults.conf': propertiesOf('site'),
    'team.conf': propertiesOf('team'),
  });
  const plugin = await buildJar({ 'SitePlugin.java': SITE_PLUGIN });
  const start = `SPARK_CONF_DIR=conf spark-submit --jars ${plugin} --files own.txt`;
  const lines = [`${start} job.py site`, `${start} --properties-file team.conf job.py team`];
  const flags = ['--local', `--vary=spark=${OLDER_SPARK},4.1.4`];
  const { json } = await stagewatch(compareArguments(lines, ...flags), {}, folder);

  expect(json.failure).toBeUndefined();
  expect(json.cells).toMatchObject(Array(4).fill({ outcome: 'Measured' }));
});

test("Java's options can be varied, also over the line's own flag", async () => {
  const job = `${SESSION}
given = spark.sparkContext.getConf().get("spark.driver.extraJavaOptions").split()[-1]
assert given == "-Dsize=" + spark._jvm.System.getProperty("size")
spark.stop()`;
  const flags = [
    '--local',
    '--vary=conf.spark.driver.extraJavaOptions=-Dsize=1,-Dsize=2',
    '--vary=conf.spark.executor.extraJavaOptions=-Xss4m',
  ];
  const line = 'spark-submit --driver-java-options -Dsize=0 job.py';
  const folder = folderWith({ 'job.py': job });
  const { json } = await stagewatch(compareArguments([line], ...flags), {}, folder);

  expect(json.failure).toBeUndefined();
  expect(json.cells).toMatchObject(Array(2).fill({ outcome: 'Measured' }));
});

const FAT_JOB = `
import org.apache.spark.sql.*;
public class Etl {
  public static void main(String[] args) throws Exception {
    SparkSession spark = SparkSession.builder()
        .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
        .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.sql.catalog.files", "org.apache.iceberg.spark.SparkCatalog")
        .config("spark.sql.catalog.files.type", "hadoop")
        .config("spark.sql.catalog.files.warehouse", new java.io.File("ice").getAbsolutePath())
        .getOrCreate();
    Dataset<Long> rows = spark.range(0, Long.parseLong(args[0]), 1, 1);
    rows.write().format("delta").save("delta");
    rows.writeTo("files.db.t").create();
    spark.stop();
  }
}`;

test("tables are read with the Delta and Iceberg of the job's own jar", async () => {
  const jar = await buildJar({ 'Etl.java': FAT_JOB }, tableJars());
  const conf = '--conf spark.databricks.delta.snapshotPartitions=1';
  const lines = [3, 4].map((rows) => `spark-submit ${conf} --class Etl ${jar} ${rows}`);
  const { json } = await stagewatch(compareArguments(lines, '--local'), {}, folderWith({}));

  expect(json.mismatches, json.failure?.message).toMatchObject(
    ['delta', 'ice/db/t'].map((result) => ({
      result,
      message: expect.stringContaining('4 rows instead of 3'),
    })),
  );
});

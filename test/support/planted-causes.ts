/** Queries whose variant `slow` has one known fault. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { resource } from './specs.ts';
import { folderWith } from './study-folder.ts';

export const PLANTED = {
  join: 'Join',
  partitions: 'Tasks',
  pruning: 'Pruning',
  skew: 'Skew',
  spill: 'Spill',
  python: 'Python',
};

const TABLES = `
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
columns = ["id", "id % 40 AS day", "id % 40 AS copy_of_day", "id % 5000 AS customer", "hash(id) AS amount"]
spark.range(0, 2_000_000, 1, 1).selectExpr(*columns).write.partitionBy("day").parquet(sys.argv[1] + "/orders")
spark.range(5000).selectExpr("id", "id % 7 AS region").write.parquet(sys.argv[1] + "/customers")
`;

const PYTHON = `
from pyspark.sql import functions as F
def builtin(spark, tables, params):
    return tables["orders"].where("day < 8").select(F.sum(F.col("customer") * 2).alias("total"))
def udf(spark, tables, params):
    twice = F.udf(lambda number: number * 2, "long")
    return tables["orders"].where("day < 8").select(F.sum(twice("customer")).alias("total"))
`;

const both = (sql: (choice: string) => string, fast: string, slow: string) => ({
  fast: { sql: sql(fast) },
  slow: { sql: sql(slow) },
});

const VARIANTS = {
  join: both(
    (hint) =>
      `SELECT /*+ ${hint}(c) */ region, sum(amount) FROM orders o JOIN customers c ON o.customer = c.id GROUP BY 1`,
    'BROADCAST',
    'MERGE',
  ),
  partitions: both(
    (count) => `SET spark.sql.adaptive.enabled = false; SET spark.sql.shuffle.partitions = ${count};
      SELECT region, count(*) FROM customers GROUP BY 1`,
    '2',
    '400',
  ),
  // A filter that is costly for each row, so that the scan outweighs the query's fixed cost.
  pruning: both(
    (column) => `SELECT sum(amount) FROM orders
      WHERE date_format(date_add(DATE '2024-01-01', int(${column})), 'yyyyMMdd') < '20240104'`,
    'day',
    'copy_of_day',
  ),
  // Each row waits, as for a lookup, so the gain does not depend on how busy the cores are.
  skew: both(
    (key) => `SELECT count(waited) FROM (
      SELECT java_method('java.lang.Thread', 'sleep', least(id + 1, 1)) AS waited
      FROM (SELECT /*+ REPARTITION(8, k) */ id, ${key} AS k FROM customers WHERE id < 1200))`,
    'id',
    'if(id % 97 = 0, id, 0)',
  ),
  spill: both(
    (rows) => `SET spark.sql.windowExec.buffer.spill.threshold = ${rows};
      SELECT max(total) FROM (SELECT sum(amount) OVER (PARTITION BY day) AS total FROM orders WHERE day < 16)`,
    '10000000',
    '4000',
  ),
  python: { fast: { dataframe: 'doubling:builtin' }, slow: { dataframe: 'doubling:udf' } },
};

export async function plantedStudy(): Promise<string> {
  const run = {
    pipelineRef: { name: 'planted' },
    matrix: { variant: ['slow', 'fast'] },
    forks: 4,
    warmups: 2,
    repetitions: 2,
  };
  const study = folderWith({
    'doubling.py': PYTHON,
    'benchmark.yaml': resource('BenchmarkRun', 'planted', run),
  });
  const { python, env } = await localSpark();
  await capture([python, '-c', TABLES, study], { cwd: study, env });
  const spec = {
    datasets: ['orders', 'customers'].map((name) => ({
      name,
      source: { external: { uri: `file://${study}/${name}` } },
    })),
    queries: Object.entries(VARIANTS).map(([name, variants]) => ({ name, variants })),
  };
  writeFileSync(
    join(study, 'pipeline.yaml'),
    JSON.stringify(resource('Pipeline', 'planted', spec)),
  );
  return study;
}

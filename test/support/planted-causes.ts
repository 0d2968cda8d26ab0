/** Queries whose variant `slow` has one known fault. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CellSamples } from '../../operator/src/api/report.ts';
import { samplesByCell } from '../../operator/src/experiment/analysis/samples.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { stagewatch } from './cli.ts';
import { resource } from './specs.ts';

export const PLANTED_PROFILES = join(import.meta.dirname, 'planted-profiles.json');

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

async function writeStudy(study: string, counts: object): Promise<void> {
  const { python, env } = await localSpark();
  await capture([python, '-c', TABLES, study], { cwd: study, env });
  const pipeline = resource('Pipeline', 'planted', {
    datasets: ['orders', 'customers'].map((name) => ({
      name,
      source: { external: { uri: `file://${study}/${name}` } },
    })),
    queries: Object.entries(VARIANTS).map(([name, variants]) => ({ name, variants })),
  });
  const run = resource('BenchmarkRun', 'planted', {
    pipelineRef: { name: 'planted' },
    matrix: { variant: ['slow', 'fast'] },
    ...counts,
  });
  writeFileSync(join(study, 'doubling.py'), PYTHON);
  writeFileSync(join(study, 'pipeline.yaml'), JSON.stringify(pipeline));
  writeFileSync(join(study, 'benchmark.yaml'), JSON.stringify(run));
}

/** Runs the queries on Spark in an empty folder, and returns each cell's samples, round by round. */
export async function measurePlantedCauses(
  folder: string,
  counts: { forks: number; warmups: number; repetitions: number },
): Promise<Record<string, Partial<CellSamples>[]>> {
  await writeStudy(folder, counts);
  const { json } = await stagewatch(['bench', folder, '--local', `--work-dir=${folder}/work`]);
  if (json.failure) throw new Error(json.failure.message);
  // The CLI's JSON has no profiles.
  const journal = readFileSync(join(folder, 'work/stagewatch/v1/runs/local/forks.json'), 'utf8');
  return Object.fromEntries(
    [...samplesByCell(JSON.parse(journal).forks)].map(([id, rounds]) => [
      id,
      rounds.map(({ trials, metrics, plan, profile }) => ({ trials, metrics, plan, profile })),
    ]),
  );
}

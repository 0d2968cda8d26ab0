/** Jobs that change Delta and Iceberg tables leave the real ones as they were. */
import { globSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { compareArguments } from '../support/jobs.ts';
import { writeCatalogs } from '../support/lake-catalogs.ts';

const MERGING_JOB = `
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
spark.range(990, int(sys.argv[1])).createTempView("news")
for table in sys.argv[2:]:
    assert spark.table(table).count() == 900
    spark.sql(f"MERGE INTO {table} t USING news n ON t.id = n.id WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT *")
    spark.sql(f"INSERT INTO {table} VALUES (5000)")
`;

// The tests share their tables, since writing them takes a Spark application.
const lake = mkdtempSync(join(tmpdir(), 'stagewatch-lake-'));
let options: string;

beforeAll(async () => {
  ({ options } = await writeCatalogs(lake));
  writeFileSync(join(lake, 'job.py'), MERGING_JOB);
});
afterAll(() => rmSync(lake, { recursive: true }));

/** Compares jobs that merge the IDs from 990 up to each end, and expects no real file to change. */
async function compareMerges(ends: number[], tables: string, ...writes: string[]) {
  const stamps = () =>
    globSync('{delta,files,spark-warehouse}/**', { cwd: lake })
      .sort()
      .map((name) => [name, statSync(join(lake, name)).mtimeMs]);
  const before = stamps();
  const lines = ends.map((end) => `spark-submit ${options} ${lake}/job.py ${end} ${tables}`);
  const flags = writes.map((folder) => `--writes=${lake}/${folder}`);
  const { json } = await stagewatch(compareArguments(lines, '--local', ...flags));
  expect(stamps()).toEqual(before);
  return json;
}

test('each trial merges into a clone, a wrong merge is found, and no real table gains a commit', async () => {
  const { cells, mismatches } = await compareMerges(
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
});

test("a commit to a metastore's Iceberg table is refused", async () => {
  const { failure } = await compareMerges([1010, 1010], 'hive.shop.frozen', 'spark-warehouse');
  expect(failure).toMatchObject({
    reason: 'WriteRefused',
    message: expect.stringContaining('Iceberg catalog'),
  });
});

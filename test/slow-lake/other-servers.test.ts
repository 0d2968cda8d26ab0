/** A job's own clients change no real database or bucket, although Spark reads the same ones. */
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { compareArguments } from '../support/jobs.ts';
import { startPostgresql } from '../support/postgresql.ts';
import { S3_WRITER_KEYS, startS3 } from '../support/s3-server.ts';
import { folderWith } from '../support/study-folder.ts';

const SESSION = `
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.sql.shuffle.partitions", 2).getOrCreate()
`;

async function compare(code: string, options: string, ...flags: string[]) {
  const lines = ['1', '2'].map((factor) => `spark-submit ${options} job.py ${factor}`);
  const args = compareArguments(lines, '--local', ...flags);
  return (await stagewatch(args, S3_WRITER_KEYS, folderWith({ 'job.py': code }))).json;
}

function refusalOf(program: string, server: string) {
  const pattern = `^Stagewatch refused a connection from ${program}\\S* to ${server}, .*--allow ${server},`;
  return { reason: 'WriteRefused', message: expect.stringMatching(pattern) };
}

test("Spark's JDBC source reads PostgreSQL, and nothing changes it until it is allowed", async () => {
  const { folder, port, driver, sql } = await startPostgresql();
  await sql('CREATE TABLE sales AS SELECT 5 AS price; CREATE TABLE totals AS SELECT 99 AS total');
  const url = `jdbc:postgresql://localhost:${port}/postgres?user=shop`;
  const reads = `${SESSION}
sales = spark.read.jdbc("${url}", "sales", properties={"driver": "org.postgresql.Driver"})
totals = sales.selectExpr(f"price * {sys.argv[1]} AS total")
assert totals.count() == 1
`;
  const run = (code: string, ...flags: string[]) =>
    compare(
      reads + code,
      `--driver-class-path ${driver}`,
      '--pip=psycopg2-binary==2.9.13',
      ...flags,
    );
  const erase = (host: string) => `
def erase(_):
    import psycopg2
    with psycopg2.connect(host="${host}", port=${port}, user="shop", dbname="postgres") as db:
        db.cursor().execute("DELETE FROM totals")
totals.foreachPartition(erase)`;

  const { mismatches } = await run(`totals.write.jdbc("${url}", "totals", "overwrite")`);
  expect(mismatches).toMatchObject([
    { result: 'jdbc/totals', message: expect.stringMatching(/\[5\].*\[10\]/s) },
  ]);
  const inTheJvm = await run(`
try:
    spark._jvm.java.sql.DriverManager.getConnection("${url}").createStatement().execute("DELETE FROM totals")
except Exception:
    pass`);
  expect(inTheJvm.failure).toMatchObject(refusalOf('java', `localhost:${port}`));
  const inAWorker = await run(erase('localhost'));
  expect(inAWorker.failure).toMatchObject(refusalOf('python', `localhost:${port}`));
  expect(await sql('SELECT * FROM totals')).toBe('99');

  const allowed = await run(erase(folder), `--allow=${folder}/.s.PGSQL.${port}`);
  expect(allowed.failure).toBeUndefined();
  expect(await sql('SELECT count(*) FROM totals')).toBe('0');
});

test("a job's own clients are kept from the S3 that Spark reads", async () => {
  const { endpoint, checksums } = await startS3(folderWith({ 'lake/sales.csv': '5\n' }));
  const before = await checksums('lake');
  const options = [`endpoint=${endpoint}`, 'path.style.access=true']
    .map((each) => `--conf spark.hadoop.fs.s3a.${each}`)
    .join(' ');
  const packages = ['boto3==1.45.11', 'pandas==3.1.2', 'pyarrow==27.0.0', 'deltalake==1.7.0'];
  const prelude = `import os, boto3, deltalake, pandas, pyarrow.fs, pyarrow.parquet
os.environ.update(AWS_ENDPOINT_URL="${endpoint}", AWS_REGION="us-east-1", AWS_ALLOW_HTTP="true")
rows = pyarrow.table({"price": [5]})
s3 = pyarrow.fs.S3FileSystem(endpoint_override="${endpoint}", region="us-east-1")
`;
  for (const change of [
    `${SESSION}assert spark.read.csv("s3a://lake/sales.csv").count() == 1
boto3.client("s3").delete_object(Bucket="lake", Key="sales.csv")`,
    'pyarrow.parquet.write_table(rows, "lake/new.parquet", filesystem=s3)',
    'rows.to_pandas().to_parquet("lake/new.parquet", filesystem=s3)',
    'deltalake.write_deltalake("s3://lake/delta", rows)',
  ]) {
    const pip = packages.map((each) => `--pip=${each}`);
    const { failure } = await compare(prelude + change, options, ...pip);
    expect(failure, change).toMatchObject(
      refusalOf('python', `localhost:${new URL(endpoint).port}`),
    );
  }
  expect(await checksums('lake')).toEqual(before);
});

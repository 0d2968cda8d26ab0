/** Unchanged jobs, on real Spark, S3 and YARN. */
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { OLDER_SPARK } from '../../scripts/tools/older-spark.ts';
import { stagewatch, startStagewatch } from '../support/cli.ts';
import { startGreeter } from '../support/greeter.ts';
import { compareArguments, revenueJob, SALES, WRONG_REVENUE } from '../support/jobs.ts';
import { S3_KEYS, startS3 } from '../support/s3-server.ts';
import { folderWith } from '../support/study-folder.ts';
import { startYarn } from '../support/yarn.ts';

const SESSION = `
import sys, time
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
`;

/** Runs the code beside a folder of real data, which it may not change. */
async function compareCode(code: string, flags: (root: string) => string[] = () => []) {
  const root = folderWith({ 'job.py': SESSION + code, 'real/table': 'kept' });
  const line = `spark-submit ${root}/job.py ${root}/real {output}`;
  const lines = flags(root).some((flag) => flag.startsWith('--vary')) ? [line] : [line, line];
  const { json } = await stagewatch(compareArguments(lines, '--local', ...flags(root)));
  expect(globSync('real/**', { cwd: root }).sort()).toEqual(['real', 'real/table']);
  expect(readFileSync(join(root, 'real/table'), 'utf8')).toBe('kept');
  return json;
}

test('every kind of output is compared, also between two versions of Spark', async () => {
  const json = await compareCode(
    `
rows = spark.range(0, 6, 1, 2 if spark.version < "4" else 3).selectExpr("id", "id % 2 AS odd", "id / 3 AS third")
out = sys.argv[1]
spark.conf.set("spark.sql.sources.partitionOverwriteMode", "dynamic")
rows.write.partitionBy("odd").parquet(out + "/dynamic", "overwrite")
spark.read.parquet(out + "/dynamic").write.orc(out + "/orc")
rows.write.json(out + "/json", compression="gzip")
rows.write.csv(out + "/csv", header=True, sep=";")
rows.write.saveAsTable("managed")
rows.rdd.map(str).saveAsTextFile(sys.argv[2])
spark.range(1).selectExpr("rand()").write.parquet(out + "/staged")`,
    (root) => [
      `--writes=${root}/real`,
      `--ignore-output=${root}/real/staged`,
      `--vary=spark=${OLDER_SPARK},4.1.4`,
    ],
  );
  expect(json.failure).toBeUndefined();
  expect(json.cells).toMatchObject([{ rows: 36 }, { rows: 36 }]);
  expect(json.environment.versions.spark).toBe(`${OLDER_SPARK}, 4.1.4`);
});

test("each of Hadoop's ways to change real data changes only the trial's view", async () => {
  const { failure, answers } = await compareCode(`
fs = spark._jvm.org.apache.hadoop.fs
assert fs.FileContext.getLocalFSFileContext().delete(fs.Path(sys.argv[1] + "/table"), True)
spark.range(1).write.parquet(sys.argv[1], "overwrite")
spark.range(2).rdd.saveAsTextFile(sys.argv[1] + "/x")`);
  expect(failure).toBeUndefined();
  expect(answers[0].results).toMatchObject([
    { name: expect.stringMatching(/\/real$/), rows: 1 },
    { name: expect.stringMatching(/\/real\/x$/), rows: 2 },
  ]);
});

test.for([
  [
    'a caught refusal',
    'spark.stop()\ntry: SparkSession.builder.master("local-cluster[1,1,1024]").getOrCreate()\nexcept Exception: pass',
    /refused the master local-cluster/,
  ],
  [
    'an error',
    'spark.sql("SELECT nope")',
    /exit code 1: .*UNRESOLVED_COLUMN.*nope.*\nIts log is .*job\.log/,
  ],
] as const)('%s ends the run with its cause', async ([, code, message]) => {
  const { failure } = await compareCode(code);
  expect(failure).toMatchObject({
    cell: expect.stringMatching(/^job/),
    message: expect.stringMatching(message),
  });
});

test('a setting that the code overrides is not measured, and no output is no agreement', async () => {
  const { cells, warnings } = await compareCode(
    'spark.conf.set("spark.sql.shuffle.partitions", 7)\nspark.range(1).count()',
    () => ['--vary=conf.spark.sql.shuffle.partitions=7,9'],
  );
  expect(cells).toMatchObject([
    { outcome: 'Measured', unchecked: expect.stringContaining('wrote nothing') },
    { outcome: 'NotApplicable', reason: expect.stringContaining('partitions to 7') },
  ]);
  expect(warnings).toContainEqual(expect.objectContaining({ reason: 'Unchecked' }));
});

test('lines whose differences have no effect are not raced, also with a compressed log', async () => {
  const root = folderWith({
    'job.py': `
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.eventLog.compress", "true").getOrCreate()
spark.sql("SET spark.sql.shuffle.partitions=4")
spark.range(9).groupBy("id").count().write.parquet("out")`,
  });
  const lines = [2, 20].map(
    (n) => `spark-submit --num-executors ${n} --conf spark.sql.shuffle.partitions=${n} job.py`,
  );
  const { json } = await stagewatch(compareArguments(lines, '--local', '--forks=3'), {}, root);
  expect(json.forks).toHaveLength(2);
  expect(json.cells).toMatchObject([{ rows: 9 }, { sameAs: 'job/variant=a' }]);
  expect(json.warnings.filter(({ reason }) => reason === 'NoEffect')).toMatchObject([
    { message: expect.stringContaining('code sets it to 4') },
    { message: expect.stringContaining('--num-executors') },
  ]);
});

test("spark-sql's tables and rows are compared, and a metastore on disk is only read", async () => {
  const script = 'CREATE TABLE t AS SELECT 1 AS a; SELECT a + 1 FROM t';
  const line = `spark-sql -e "${script}"`;
  const same = await stagewatch(compareArguments([line, line], '--local'));
  expect(same.json.failure).toBeUndefined();
  expect(same.json.answers[0].results).toMatchObject([{ name: 'stdout' }, { name: 't', rows: 1 }]);

  const url = `jdbc:derby:${folderWith({})}/db;create=true`;
  const real = `${line} --conf 'spark.hadoop.javax.jdo.option.ConnectionURL=${url}'`;
  const { json } = await stagewatch(compareArguments([real, real], '--local'));
  expect(json.failure.message).toMatch(/refused createTable in the job's metastore/);
});

test('a job on S3 needs no right to write', async () => {
  const { endpoint } = await startS3(
    folderWith({ 'lake/sales.csv': SALES, 'lake/revenue/old': 'real' }),
  );
  const code = folderWith({
    'a.py': revenueJob('s3a://lake'),
    'b.py': revenueJob('s3a://lake', 'max'),
  });
  const s3 = [`endpoint=${endpoint}`, 'path.style.access=true'].map(
    (each) => `--conf spark.hadoop.fs.s3a.${each}`,
  );
  const lines = ['a', 'b'].map((name) => `spark-submit ${s3.join(' ')} ${code}/${name}.py`);
  const { json } = await stagewatch(
    compareArguments(lines, '--local', '--writes=s3a://lake/revenue'),
    S3_KEYS,
  );
  expect(json.failure.message).toMatch(WRONG_REVENUE);
});

test('on YARN, in both modes, the real output stays and no application does', async () => {
  const { env, hdfs, applications } = await startYarn();
  const data = folderWith({ 'lake/sales.csv': SALES, 'lake/revenue/last-night': 'real' });
  await hdfs('-put', join(data, 'lake'), '/');
  const checksums = async () =>
    (await hdfs('-ls', '-R', '/lake')) + (await hdfs('-checksum', '/lake/*.csv', '/lake/*/*'));
  const before = await checksums();
  const code = folderWith({ 'a.py': revenueJob('/lake'), 'b.py': revenueJob('/lake', 'max') });
  const line = (mode: string, name: string) =>
    `spark-submit --master yarn --deploy-mode ${mode} ${code}/${name}.py`;
  const flags = ['--as-typed', '--writes=/lake/revenue'];

  const { json } = await stagewatch(
    compareArguments([line('client', 'a'), line('cluster', 'b')], ...flags),
    env,
  );
  expect(json.failure.message).toMatch(WRONG_REVENUE);
  expect(json.forks).toMatchObject(
    Array(2).fill({ applicationId: expect.stringMatching(/^application_/) }),
  );

  const { calls, port } = await startGreeter();
  const inTask = (action: string) =>
    `spark.sparkContext.range(1, numSlices=1).foreach(lambda _: ${action})`;
  for (const [mode, harm, refusal] of [
    [
      'client',
      inTask(`socket.create_connection(("127.0.0.1", ${port}))`),
      `--allow localhost:${port},`,
    ],
    ['cluster', `spark._jvm.java.net.Socket("127.0.0.1", ${port})`, `--allow localhost:${port},`],
    ['client', inTask(`os.remove("${data}/lake/sales.csv")`), "only its container's own folders"],
  ]) {
    writeFileSync(join(code, 'harms.py'), `${SESSION}import os, socket\n${harm}`);
    const harms = line(mode, 'harms');
    const { failure } = (await stagewatch(compareArguments([harms, harms], ...flags), env)).json;
    expect(failure.message).toContain(refusal);
  }
  expect(calls).toEqual([]);
  expect(readFileSync(join(data, 'lake/sales.csv'), 'utf8')).toBe(SALES);

  writeFileSync(join(code, 'hangs.py'), `${SESSION}time.sleep(900)`);
  const hangs = line('cluster', 'hangs');
  const run = startStagewatch(compareArguments([hangs, hangs], ...flags), env);
  await vi.waitFor(async () => expect(await applications('RUNNING')).toContain('hangs.py'), {
    timeout: 300_000,
    interval: 3000,
  });
  expect(await run.interrupt()).toMatchObject({ exitCode: 130 });
  await vi.waitFor(async () => expect(await applications('KILLED')).toContain('hangs.py'), 60_000);
  expect(await checksums()).toBe(before);
  expect(await hdfs('-ls', '-R', '/user')).not.toMatch(/stagewatch-[\da-f]{12}/);
});

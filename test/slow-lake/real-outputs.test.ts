/** A real output that changes during a line's first trial ends the run, on each file system. */
import { globSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { compareArguments } from '../support/jobs.ts';
import { S3_KEYS, startS3 } from '../support/s3-server.ts';
import { folderWith } from '../support/study-folder.ts';
import { startHdfs } from '../support/yarn.ts';

const LAKE = { 'lake/totals/day=1/part-0': 'real', 'lake/totals/day=2/part-0': 'real' };

/** It replaces a table, and then waits for as long as a file in its temporary folder is there. */
const JOB = `
import os, sys, tempfile, time
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
for setting in sys.argv[2:]:
    spark._jsc.hadoopConfiguration().set(*setting.split("=", 1))
spark.range(0, 2, 1, 1).write.json(sys.argv[1], "overwrite")
waiting = os.path.join(tempfile.gettempdir(), "waiting")
open(waiting, "w").close()
while os.path.exists(waiting):
    time.sleep(0.1)
spark.stop()
`;

interface Comparison {
  output: string;
  flags: string[];
  options?: string;
  /** Hadoop's, which the job's own code sets. */
  settings?: string;
  env?: NodeJS.ProcessEnv;
}

/** The first line's trial is left alone. In the second's, the test does what no job can. */
async function compareDuring(harm: () => unknown, comparison: Comparison) {
  const { output, flags, options = '', settings = '', env } = comparison;
  const [code, TMPDIR] = [folderWith({ 'job.py': JOB }), folderWith({})];
  const line = `spark-submit ${options} job.py ${output} ${settings}`;
  const run = stagewatch(compareArguments([line, line], ...flags), { ...env, TMPDIR }, code);
  const waiting = () => globSync(join(TMPDIR, '*/tmp/waiting'));
  let hasEnded = false;
  void run.finally(() => (hasEnded = true));
  for (const meanwhile of [undefined, harm]) {
    await vi.waitUntil(() => hasEnded || waiting().length > 0, { timeout: 900_000, interval: 200 });
    await meanwhile?.();
    for (const file of waiting()) rmSync(file);
  }
  const { json, exitCode } = await run;
  expect(json.failure?.reason, json.failure?.message).toBe('RealOutputChanged');
  expect(json.forks).toHaveLength(1);
  expect(exitCode).toBe(1);
  return /trial: (.*)\.\n/.exec(json.failure.message)?.[1];
}

test('on the local disk, with no --writes', async () => {
  const file = join(folderWith(LAKE), 'lake/totals/day=1/part-0');
  const comparison = { output: dirname(dirname(file)), flags: ['--local'] };
  expect(await compareDuring(() => writeFileSync(file, 'lost'), comparison)).toBe(
    `${file} was changed`,
  );
});

test('on HDFS, where a line with --proxy-user has its scratch in the home of that user', async () => {
  const { env, hdfs } = await startHdfs();
  await hdfs('-mkdir', '-p', '/user/etl');
  await hdfs('-put', join(folderWith(LAKE), 'lake'), '/user/etl');
  await hdfs('-chown', '-R', 'etl', '/user/etl');
  const comparison = { output: 'lake/totals', options: '--master local --proxy-user etl', env };

  expect(
    await compareDuring(() => hdfs('-rm', '/user/etl/lake/totals/day=1/part-0'), {
      ...comparison,
      flags: ['--as-typed'],
    }),
  ).toMatch(/^hdfs:.*\/user\/etl\/lake\/totals\/day=1 was changed$/);
  expect(
    await compareDuring(() => hdfs('-rm', '-r', '/user/etl/lake/totals'), {
      ...comparison,
      flags: ['--as-typed', '--writes=lake'],
    }),
  ).toBe('lake/totals was deleted');
  expect(await hdfs('-ls', '-R', '/user')).not.toMatch(/stagewatch-/);
});

test("on S3, whether the line or the job's own code names the server", async () => {
  const { endpoint, change } = await startS3(folderWith(LAKE));
  const settings = [`fs.s3a.endpoint=${endpoint}`, 'fs.s3a.path.style.access=true'];
  const env = { ...S3_KEYS, AWS_EC2_METADATA_DISABLED: 'true' };
  const comparison = { output: 's3a://lake/totals', env };

  expect(
    await compareDuring(() => change('lake/totals/day=1/part-0', 'lost'), {
      ...comparison,
      flags: ['--local'],
      settings: settings.join(' '),
    }),
  ).toBe('s3a://lake/totals/day=1/part-0 was changed');
  expect(
    await compareDuring(() => change('lake/totals/day=2/part-0', undefined), {
      ...comparison,
      flags: ['--local', '--writes=s3a://lake/totals'],
      options: settings.map((each) => `--conf spark.hadoop.${each}`).join(' '),
    }),
  ).toMatch(/^s3a:\/\/lake\/totals\/day=2(\/part-0)? was deleted$/);
});

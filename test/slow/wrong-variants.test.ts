/** Variants that would win unfairly, through the CLI on real Spark. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { stagewatch, startStagewatch } from '../support/cli.ts';
import {
  expectWrongVariants,
  pythonPair,
  sqlPair,
  studyOf,
  WRONG_VARIANTS,
} from '../support/wrong-variants.ts';

const local = (study: string) => ['bench', study, '--local', '--work-dir', join(study, 'work')];

test('every wrong large answer is listed, and the other queries keep their timings', async () => {
  const { queries, files } = WRONG_VARIANTS;
  expectWrongVariants(await stagewatch(local(studyOf(queries, {}, files))));
});

test('a cell that runs out of memory is named, and the others are measured', async () => {
  const hoard = 'SELECT size(collect_list(repeat(string(id), 20))) AS x FROM range(40000000)';
  const queries = [
    sqlPair('fine', 'SELECT 1 AS x', 'SELECT 1 AS x'),
    sqlPair('hoard', 'SELECT 40000000 AS x', hoard),
  ];
  const stack = { spark: { workers: 1, cores: 1, memory: '1Gi' } };
  const { exitCode, json } = await stagewatch(local(studyOf(queries, {}, {}, { stack })));
  expect(json.cells).toMatchObject([
    ...Array(3).fill({ outcome: 'Measured' }),
    { outcome: 'Failed', reason: expect.stringMatching(/memory.*stack\.spark/s) },
  ]);
  expect(exitCode).toBe(0);
});

test('no runner outlives a killed CLI, and the next run reports its own work', async () => {
  const code = (rewritten: string) => `
import os, time
def old(spark, tables, params):
    return [(1,)]
def new(spark, tables, params):
    ${rewritten}`;
  const study = studyOf([pythonPair('q', 'job:old', 'job:new')]);
  const pidFile = join(study, 'pid');
  const waits = `open(${JSON.stringify(pidFile)}, "w").write(str(os.getpid())); time.sleep(600)`;
  writeFileSync(join(study, 'job.py'), code(waits));
  const first = startStagewatch(local(study));
  const runner = await vi.waitUntil(
    () => Number(readFileSync(pidFile, { encoding: 'utf8', flag: 'a+' })),
    300_000,
  );
  await first.interrupt('SIGKILL');
  await vi.waitFor(() => expect(() => process.kill(runner, 0)).toThrow('ESRCH'), 30_000);

  writeFileSync(join(study, 'job.py'), code('return [(999,)]'));
  const { json } = await stagewatch(local(study));
  expect(json.mismatches).toMatchObject([{ message: expect.stringContaining('[999]') }]);
});

test('--against measures each checkout with its own settings', async () => {
  const job = `
def zone(spark, tables, params):
    return [(spark.conf.get("spark.sql.shuffle.partitions"),)]`;
  const query = { name: 'q', dataframe: 'job:zone', results: [{ name: 'q', columns: ['n'] }] };
  const [ours, theirs] = ['7', '3'].map((partitions) =>
    studyOf(
      [query],
      { matrix: {}, forks: 3 },
      { 'job.py': job },
      { stack: { spark: { conf: { 'spark.sql.shuffle.partitions': partitions } } } },
    ),
  );
  const { json } = await stagewatch([...local(ours), '--against', theirs]);
  expect(json.failure.message).toMatch(/reference:\n +\["3"\].*candidate:\n +\["7"\]/s);
});

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { confIn } from '../../../operator/src/api/job.ts';
import { compare } from '../../../operator/src/cli/commands/compare.ts';
import { parseCommandLine } from '../../../operator/src/cli/compare/command-line.ts';
import { sidesOf } from '../../../operator/src/cli/compare/lines.ts';
import { runOfLines } from '../../../operator/src/cli/compare/run.ts';
import { shellQuoted } from '../../../operator/src/cli/program.ts';
import { codesOf, readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import { atRevision } from '../../../operator/src/cli/study/git-ref.ts';
import type { Terminal } from '../../../operator/src/cli/terminal.ts';
import { studyFolder } from '../../support/study-folder.ts';

const parse = (line: string) => parseCommandLine(line, 'line');

test('a line has variables, options and then its application', () => {
  const line = parse(`TZ=UTC /opt/spark/bin/spark-submit --master=local[*] -v \\
    --archives env.zip#env -c a=b=c --conf "d=e f" etl.py --conf x=y '$HOME' '|'`);
  expect(line).toMatchObject({
    env: { TZ: 'UTC' },
    application: ['etl.py', '--conf', 'x=y', '$HOME', '|'],
  });
  expect(line.options.slice(0, 3)).toEqual([
    ['--master', 'local[*]'],
    ['-v'],
    ['--archives', 'env.zip#env'],
  ]);
  expect(confIn(line.options)).toEqual({ a: 'b=c', d: 'e f' });
});

test('any quoted argument comes through as it is', () => {
  const word = fc.string({ unit: fc.constantFrom(...'a \n\\\'"$`;|#~*é') });
  const survives = (words: string[]) =>
    expect(parse(`spark-submit a.py ${words.map(shellQuoted).join(' ')}`).application).toEqual([
      'a.py',
      ...words,
    ]);
  fc.assert(
    fc.property(fc.array(word), (words) => void survives(words)),
    { seed: 19 },
  );
});

const terminal = { note: () => undefined } as unknown as Terminal;
const JOB = 'spark-submit s3a://code/etl.py';

test.for([
  [[`${JOB} > log`], {}, 'no shell runs it, so > would'],
  [[`${JOB} "$(date)"`], {}, 'so $ would'],
  [[`${JOB} 'open`], {}, 'command line a: '],
  [['python etl.py'], {}, 'must start with spark-submit or spark-sql'],
  [['spark-submit --class'], {}, '--class needs a value'],
  [['spark-submit --jars no.jar s3a://a/b.jar'], {}, 'there is no file no.jar'],
  [['spark-submit -c db.pw=open sesame a.py'], {}, 'there is no file (hidden)'],
  [['spark-submit -phunter2'], {}, 'a: (hidden) needs a value'],
  [[`spark-submit --master 'sc://x/;token=t' a:b`, JOB], { asTyped: true }, 'sc://x/;(hidden)'],
  [['spark-sql'], {}, 'needs -f FILE'],
  [[JOB], {}, 'give two command lines'],
  [[JOB, JOB], { name: ['old'] }, '--name: give each'],
  [[JOB], { vary: ['sprak=1,2'] }, 'spark'],
  [[JOB], { vary: ['spark=3.5,4.1.4'] }, '3.5 is no version'],
  [[JOB], { vary: ['accelerator=none,gluten'] }, '--vary accelerator: '],
  [[JOB], { vary: ['conf.spark.master=a,b'] }, 'Stagewatch sets that itself'],
  [[JOB], { vary: ['conf.spark.hadoop.fs.s3a.committer.name=file,magic'] }, 'cannot be compared'],
  [[JOB, JOB], { trialTimeout: 'soon' }, '--trial-timeout: '],
  [[JOB], { local: undefined, vary: ['spark=3.5.10,4.1.4'] }, '--vary spark: needs --local'],
  [
    [JOB, 'spark-submit --keytab k s3a://a/b.py'],
    { local: undefined },
    'b: the operator cannot run it with --keytab',
  ],
  [
    [JOB, 'spark-submit --num-executors 9 s3a://a/b.py'],
    { local: undefined },
    'ask for different executors',
  ],
  [
    [JOB, 'spark-submit -c spark.dynamicAllocation.enabled=true s3a://a/b.py'],
    { local: undefined },
    'command line b, conf',
  ],
  [[JOB, 'spark-submit --remote local s3a://a/b.py'], {}, 'b: a Spark Connect server cannot'],
  [[JOB, `SPARK_REMOTE=local ${JOB}`], {}, 'b: a Spark Connect server cannot'],
  [[JOB, 'spark-submit --master k8s://x s3a://a/b.py'], { asTyped: true }, 'not on k8s://x'],
] as const)('%j with %j is refused at once', async ([lines, options, message]) => {
  const run = compare([...lines], { local: true, ...(options as object) }, terminal);
  await expect(run).rejects.toThrow(message);
});

test('each Spark and accelerator is a setup, and a gate is on the first thing that is varied', () => {
  const lines = [{ name: 'a', job: parse(JOB), folder: '.' }];
  const vary = ['spark=4.1.0,4.1.4', 'conf.a=1,2', 'accelerator=none,comet'];
  const { matrix, gate } = runOfLines(lines, { vary, local: true, strict: true });
  expect(matrix.setup).toHaveLength(4);
  expect(matrix.setup[1]).toEqual({
    name: '4.1.0-comet',
    sparkVersion: '4.1.0',
    accelerator: 'comet',
  });
  expect(gate.axis).toBe('setup');
  expect(runOfLines(lines, { vary: vary.slice(1), strict: true }).gate.axis).toBe('conf.a');
});

function committed(folder: string): string {
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: folder,
    });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Begin');
  return folder;
}

test("--against-ref takes a study's code from the revision", async () => {
  const folder = committed(studyFolder({ 'total.sql': 'SELECT 1' }));
  writeFileSync(join(folder, 'total.sql'), 'SELECT 2');
  const codes = codesOf(await readBenchmark(folder, { againstRef: 'HEAD' }));
  expect([codes.reference?.['total.sql'], codes.candidate?.['total.sql']]).toEqual([
    'SELECT 1',
    'SELECT 2',
  ]);
  await expect(readBenchmark(folder, { againstRef: 'nope' })).rejects.toThrow('that has nope');
});

test("and a job's, with the same untracked data, but never an untracked jar", async () => {
  const folder = committed(studyFolder({ 'etl.py': 'old' }));
  for (const name of ['etl.py', 'data.csv', 'etl.jar']) writeFileSync(join(folder, name), 'new');
  await atRevision('HEAD', folder, async (revision) => {
    const sides = (file: string) =>
      sidesOf({ name: 'a', job: parse(`spark-submit ${file}`), folder }, 'HEAD', revision);
    expect(() => sides('etl.jar')).toThrow('HEAD lacks etl.jar');
    const [reference] = sides(join(folder, 'etl.py'));
    await revision.linkUntracked();
    expect(readFileSync(reference.job.application[0], 'utf8')).toBe('old');
    expect(readFileSync(join(reference.folder, 'data.csv'), 'utf8')).toBe('new');
  });
});

test('--vary sets an axis of a study', async () => {
  const vary = ['api=sql', 'workers=1,2', 'conf.spark.sql.shuffle.partitions=4,200'];
  expect((await readBenchmark(studyFolder(), { vary })).run.spec.matrix).toEqual({
    api: ['sql'],
    workers: [1, 2],
    conf: { 'spark.sql.shuffle.partitions': ['4', '200'] },
  });
  await expect(readBenchmark(studyFolder(), { vary: ['cache=disk'] })).rejects.toThrow(
    '--vary cache',
  );
});

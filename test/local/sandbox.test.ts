/** A trial sees the real files and its own changes, and no real file changes. */
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { bubblewrap } from '../../operator/src/local/sandbox/barrier.ts';
import { MAIN } from '../support/cli.ts';
import { RIGHT_REWRITE, stampsOf, WRONG_REWRITE } from '../support/harmful-jobs.ts';
import { compareArguments } from '../support/jobs.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';

const LINES = ['spark-submit job.py old', 'spark-submit job.py new'];

/** Options of bubblewrap under which the CLI has no rights, as an ordinary user has none. */
const NO_RIGHTS = ['--dev-bind', '/', '/', '--unshare-user', '--uid', '65534', '--cap-drop', 'ALL'];
/** Ubuntu 24.04 forbids an ordinary user new namespaces too. */
const NO_NAMESPACES = [...NO_RIGHTS, '--disable-userns'];

async function compareIn(folder: string, args: string[], limits?: string[]) {
  const before = stampsOf(folder);
  const cli = [process.execPath, MAIN, ...args, '--output=json'];
  const [program, ...words] = limits ? [await bubblewrap(), ...limits, ...cli] : cli;
  const { stdout } = await execa(program, words, { cwd: folder, reject: false });
  expect(stampsOf(folder)).toEqual(before);
  return JSON.parse(stdout);
}

test.for([
  ['in an overlay', undefined, []],
  ['in a copy, where no overlay can be made', NO_NAMESPACES, ['NoOverlay']],
] as const)('each wrong step of a rewrite is found %s', async ([, limits, expected]) => {
  const args = compareArguments(LINES, '--local');
  const { mismatches, warnings } = await compareIn(folderWith(WRONG_REWRITE), args, limits);

  const messages = Object.fromEntries(mismatches.map(({ result, message }) => [result, message]));
  expect(messages).toEqual({
    'out/daily': expect.stringMatching(/3 rows instead of 4.*\[7, "2026-01-01"\]/s),
    'out/gold': expect.stringMatching(/variant=a:\n +\[3\].*variant=b:\n +\[2\]/s),
    'out/loaded': expect.stringMatching(
      /2 rows instead of 1\.\nRows of real files that both leave/,
    ),
    'out/model.bin': expect.stringMatching(/variant=b deletes .* that job\/variant=a leaves/),
    'out/summary.txt': expect.stringContaining('total=2'),
  });
  expect(warnings.map(({ reason }) => reason).filter((is) => is === 'NoOverlay')).toEqual(expected);
});

test('a right rewrite agrees, and no working file counts, also for an ordinary user', async () => {
  const args = compareArguments(LINES, '--local');
  const { failure, answers, cells } = await compareIn(folderWith(RIGHT_REWRITE), args, NO_RIGHTS);

  expect(failure).toBeUndefined();
  expect(answers[0].results).toMatchObject([
    { name: 'archive/today.csv', rows: 2 },
    { name: 'out/loaded', rows: 2 },
    { name: 'out/stream', rows: 2 },
  ]);
  // The job's own code has put its event log elsewhere.
  expect(cells[0].metrics.recordsRead).toBeGreaterThan(0);
});

test('a folder that an overlay cannot rename is refused with advice that works', async () => {
  const folder = folderWith({
    'job.py': 'import os\nos.rename("out", "backup")',
    'out/table.txt': 'real',
  });
  const { failure } = await compareIn(folder, compareArguments(LINES, '--local'));
  expect(failure.reason).toBe('WriteRefused');
  const [, path] = /Pass --copy (\S+),/.exec(failure.message);

  const again = await compareIn(folder, compareArguments(LINES, '--local', `--copy=${path}`));
  expect(again.failure).toBeUndefined();
  expect(again.answers[0].results).toMatchObject([{ name: 'backup/table.txt', rows: 1 }]);
});

test.for([
  ['sees its own changes in an overlay', undefined, undefined],
  ['cannot write where there is none', NO_NAMESPACES, /Permission denied.*real/],
] as const)('a query written as a function %s', async ([, limits, complaint]) => {
  const data = folderWith({ 'real/table.txt': 'real' });
  const before = stampsOf(data);
  const study = folderWith({
    'pipeline.yaml': resource('Pipeline', 'shop', {
      datasets: [
        { name: 'ids', source: { file: 'ids.csv' }, columns: [{ name: 'id', type: 'int' }] },
      ],
      queries: [
        { name: 'left', dataframe: 'query:erase', results: [{ name: 'n', columns: ['n'] }] },
      ],
    }),
    'ids.csv': 'id\n1\n',
    'query.py': `import os, shutil
def erase(spark, tables, params):
    shutil.rmtree("${data}/real", ignore_errors=not os.path.exists("${data}/real"))
    return [(len(os.listdir("${data}")),)]`,
  });
  const args = ['run', '.', '--local', `--work-dir=${folderWith({})}`];
  const { failure, results } = await compareIn(study, args, limits);

  expect(stampsOf(data)).toEqual(before);
  if (complaint) expect(failure.message).toMatch(complaint);
  else expect(results).toEqual({ n: [{ n: 0 }] });
});

import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LOCAL_RUN_FOLDER, openJournal, saveJournal } from '../../operator/src/local/journal.ts';
import { WorkFolder } from '../../operator/src/local/work-folder.ts';
import { folderWith } from '../support/study-folder.ts';
import { forkOf } from './experiment/analysis/support/experiment.ts';

const REFERENCE = `${LOCAL_RUN_FOLDER}/reference/answer`;

async function afterOneFork(concluded: boolean) {
  const files = new WorkFolder(folderWith({}));
  const forks = [{ ...forkOf('default', 1, []), outcome: { version: 1, seconds: 20 } }];
  const journal = { ...(await openJournal(files, 'run')), forks, concluded };
  await files.write(REFERENCE, 'rows');
  await saveJournal(files, journal);
  return { files, journal };
}

test('a run that was cut short keeps its seed, forks and reference answers', async () => {
  const { files, journal } = await afterOneFork(false);
  expect(await openJournal(files, 'run')).toEqual(journal);
  expect(existsSync(files.locate(REFERENCE))).toBe(true);
});

test.for([
  ['another run', 'other', false],
  ['the same run after its end', 'run', true],
] as const)('%s starts afresh', async ([, run, concluded]) => {
  const { files, journal } = await afterOneFork(concluded);
  const fresh = await openJournal(files, run);
  expect(fresh.forks).toEqual([]);
  expect(fresh.seed).not.toBe(journal.seed);
  expect(existsSync(files.locate(REFERENCE))).toBe(false);
});

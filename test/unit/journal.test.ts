import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  forkJournal,
  LOCAL_RUN_FOLDER,
  resumeForks,
} from '../../operator/src/local/fork-journal.ts';
import { WorkFolder } from '../../operator/src/local/work-folder.ts';
import { folderWith } from '../support/study-folder.ts';
import { forkOf } from './experiment/analysis/support/experiment.ts';

const REFERENCE = `${LOCAL_RUN_FOLDER}/reference/answer`;

async function afterOneFork(concluded: boolean) {
  const files = new WorkFolder(folderWith({}));
  const forks = [{ ...forkOf('default', 1, []), outcome: { version: 1, seconds: 20 } }];
  const journal = { ...(await resumeForks(files, 'run')), forks, concluded };
  await files.write(REFERENCE, 'rows');
  await forkJournal(files).save(journal);
  return { files, journal };
}

test('a run that was cut short keeps its seed, forks and reference answers', async () => {
  const { files, journal } = await afterOneFork(false);
  expect(await resumeForks(files, 'run')).toEqual(journal);
  expect(existsSync(files.locate(REFERENCE))).toBe(true);
});

test.for([
  ['another run', 'other', false],
  ['the same run after its end', 'run', true],
] as const)('%s starts afresh', async ([, run, concluded]) => {
  const { files, journal } = await afterOneFork(concluded);
  const fresh = await resumeForks(files, run);
  expect(fresh.forks).toEqual([]);
  expect(fresh.seed).not.toBe(journal.seed);
  expect(existsSync(files.locate(REFERENCE))).toBe(false);
});

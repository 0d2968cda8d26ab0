/** The journals that release 0.2.0 wrote, which are the first of their kinds. */
import { randomUUID } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { stackSchema } from '../../../operator/src/api/stack.ts';
import { raceJournal } from '../../../operator/src/cli/tune/journal.ts';
import { tuneOutcome } from '../../../operator/src/cli/tune/outcome.ts';
import { resumeForks } from '../../../operator/src/local/fork-journal.ts';
import { WorkFolder } from '../../../operator/src/local/work-folder.ts';
import { renderJson } from '../../../operator/src/report/formats.ts';
import { cache } from '../../../operator/src/toolchain/paths.js';
import { knobOf } from '../../../operator/src/tuning/knobs.ts';
import { nextRace } from '../../../operator/src/tuning/next-race.ts';
import { resultOf } from '../../../operator/src/tuning/result.ts';
import { fingerprint } from '../../../operator/src/util/hash.ts';
import { releasedJson, releasedPath } from '../../support/release.ts';
import { folderWith } from '../../support/study-folder.ts';

const printed = releasedJson('0.2.0', 'tune.json');
const search = {
  knobs: printed.searched.map(({ key, values }) => knobOf(key, values, {})),
  objective: 'time',
  budgetSeconds: 720,
  isJob: false,
} as const;

async function readRaces() {
  const identity = randomUUID();
  const file = join(cache, 'tuning', `${fingerprint(identity)}.json`);
  cpSync(releasedPath('0.2.0', 'tune-journal.json'), file);
  const journal = raceJournal(identity);
  onTestFinished(() => journal.remove());
  return (await journal.read())!.races;
}

test('the forks of an unfinished run open whole', async () => {
  const work = folderWith({});
  cpSync(releasedPath('0.2.0', 'work'), work, { recursive: true });
  const stored = releasedJson('0.2.0', 'work/stagewatch/v1/runs/local/forks.json');
  expect(stored.forks).toHaveLength(1);
  expect(await resumeForks(new WorkFolder(work), stored.run)).toMatchObject(stored);
});

test('the races of a search open whole, and lead to the same confirmation', async () => {
  const races = await readRaces();
  expect(races).toMatchObject(releasedJson('0.2.0', 'tune-journal.json').races);
  const { purpose, candidates } = races.at(-1)!;
  expect(purpose).toBe('confirmation');
  expect(nextRace(search, races.slice(0, -1))).toMatchObject({ purpose, candidates });
});

test('tune prints of those races all that the release printed', async () => {
  const result = resultOf(search, await readRaces());
  const { json } = tuneOutcome(result, search, stackSchema.parse({}).spark);
  expect(JSON.parse(renderJson(json))).toMatchObject(printed);
});

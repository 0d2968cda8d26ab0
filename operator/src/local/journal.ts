/** The finished forks of the latest local run, so that one that was cut short can go on. */
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { count } from '../api/fields.ts';
import { RUNS_FOLDER } from '../api/layout.ts';
import { forkResultSchema } from '../api/report.ts';
import { outcomeSchema } from '../api/task.ts';
import { parseJson } from '../util/json.ts';
import type { WorkFolder } from './work-folder.ts';

/** Also holds the run's reference answers and plans. It lasts until the next run that differs. */
export const LOCAL_RUN_FOLDER = `${RUNS_FOLDER}/local`;
export const JOURNAL_FILE = `${LOCAL_RUN_FOLDER}/forks.json`;

const journalSchema = z.object({
  version: z.literal(1),
  /** A hash of all that the timings depend on. */
  run: z.string(),
  seed: z.string(),
  concluded: z.boolean(),
  forks: z.array(
    z.object({ setup: z.string(), round: count, result: forkResultSchema, outcome: outcomeSchema }),
  ),
});

export type Journal = z.infer<typeof journalSchema>;

/** The journal of this very run, if it is unfinished; or else a new one, in an empty folder. */
export async function openJournal(files: WorkFolder, run: string): Promise<Journal> {
  const text = await readFile(files.locate(JOURNAL_FILE), 'utf8').catch(() => '');
  const kept = parseJson(journalSchema, text).data;
  if (kept?.run === run && !kept.concluded) return kept;
  await files.remove(LOCAL_RUN_FOLDER);
  return { version: 1, run, seed: randomUUID(), concluded: false, forks: [] };
}

/** By a rename, so that Ctrl-C cannot leave half of it. */
export async function saveJournal(files: WorkFolder, journal: Journal): Promise<void> {
  await files.write(`${JOURNAL_FILE}.new`, JSON.stringify(journalSchema.parse(journal)));
  await files.rename(`${JOURNAL_FILE}.new`, JOURNAL_FILE);
}

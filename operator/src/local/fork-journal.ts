/** The finished forks of the latest local run, so that one that was cut short can go on. */
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { count } from '../api/fields.ts';
import { RUNS_FOLDER } from '../api/layout.ts';
import { forkResultSchema } from '../api/report.ts';
import { jobOutcomeSchema } from '../api/task.ts';
import { Journal } from './journal.ts';
import type { WorkFolder } from './work-folder.ts';

/** Also holds the run's reference answers and plans. It lasts until the next run that differs. */
export const LOCAL_RUN_FOLDER = `${RUNS_FOLDER}/local`;

const forksSchema = z.object({
  version: z.literal(1),
  /** A hash of all that the timings depend on. */
  run: z.string(),
  seed: z.string(),
  concluded: z.boolean(),
  forks: z.array(
    z.object({
      setup: z.string(),
      round: count,
      result: forkResultSchema,
      outcome: jobOutcomeSchema,
    }),
  ),
});

export type SavedForks = z.infer<typeof forksSchema>;

export function forkJournal(files: WorkFolder): Journal<SavedForks> {
  return new Journal(files.locate(`${LOCAL_RUN_FOLDER}/forks.json`), forksSchema);
}

/** The forks of this very run, if it is unfinished. Otherwise the run's folder is emptied. */
export async function resumeForks(files: WorkFolder, run: string): Promise<SavedForks> {
  const saved = await forkJournal(files).read();
  if (saved?.run === run && !saved.concluded) return saved;
  await files.remove(LOCAL_RUN_FOLDER);
  return { version: 1, run, seed: randomUUID(), concluded: false, forks: [] };
}

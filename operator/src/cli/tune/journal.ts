/** The finished races of a search, so that one that was cut short can go on. */
import { join } from 'node:path';
import { z } from 'zod';
import { Journal } from '../../local/journal.ts';
import { cache } from '../../toolchain/paths.js';
import { finishedRaceSchema } from '../../tuning/race.ts';
import { fingerprint } from '../../util/hash.ts';

const racesSchema = z.object({
  version: z.literal(1),
  /** A hash of a command line's files. A study's code is a part of its identity instead. */
  code: z.string().optional(),
  races: z.array(finishedRaceSchema),
});

export type SavedSearch = z.infer<typeof racesSchema>;

export function raceJournal(identity: unknown): Journal<SavedSearch> {
  return new Journal(join(cache, 'tuning', `${fingerprint(identity)}.json`), racesSchema);
}

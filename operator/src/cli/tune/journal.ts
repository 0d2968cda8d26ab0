/** The finished races of a search, so that one that was cut short can go on. */
import { join } from 'node:path';
import { z } from 'zod';
import { Journal } from '../../local/journal.ts';
import { cache } from '../../toolchain/paths.js';
import { finishedRaceSchema } from '../../tuning/race.ts';
import { fingerprint } from '../../util/hash.ts';

const racesSchema = z.object({ version: z.literal(1), races: z.array(finishedRaceSchema) });

export function raceJournal(identity: unknown): Journal<z.infer<typeof racesSchema>> {
  return new Journal(join(cache, 'tuning', `${fingerprint(identity)}.json`), racesSchema);
}

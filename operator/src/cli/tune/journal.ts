/** The finished races of a search, so that one that was cut short can go on. */
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { cache } from '../../toolchain/paths.js';
import { type FinishedRace, finishedRaceSchema } from '../../tuning/race.ts';
import { fingerprint } from '../../util/hash.ts';
import { parseJson } from '../../util/json.ts';

const journalSchema = z.object({ version: z.literal(1), races: z.array(finishedRaceSchema) });

export class Journal {
  readonly #file: string;

  constructor(identity: unknown) {
    this.#file = join(cache, 'tuning', `${fingerprint(identity)}.json`);
  }

  async read(): Promise<FinishedRace[]> {
    const text = await readFile(this.#file, 'utf8').catch(() => '');
    return parseJson(journalSchema, text).data?.races ?? [];
  }

  /** By a rename, so that Ctrl-C cannot leave half of it. */
  async save(races: FinishedRace[]): Promise<void> {
    await mkdir(dirname(this.#file), { recursive: true });
    await writeFile(`${this.#file}.new`, JSON.stringify({ version: 1, races }));
    await rename(`${this.#file}.new`, this.#file);
  }

  remove(): Promise<void> {
    return rm(this.#file, { force: true });
  }
}

/** Finished work in a JSON file, so that a command that was cut short can go on. */
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { z } from 'zod';
import { parseJson } from '../util/json.ts';

export class Journal<Entries> {
  readonly file: string;
  readonly #schema: z.ZodType<Entries>;

  constructor(file: string, schema: z.ZodType<Entries>) {
    this.file = file;
    this.#schema = schema;
  }

  /** Undefined if there is none, or none that this version can read. */
  async read(): Promise<Entries | undefined> {
    return parseJson(this.#schema, await readFile(this.file, 'utf8').catch(() => '')).data;
  }

  /** It is saved by a rename, so that Ctrl-C cannot leave half of it. */
  async save(entries: Entries): Promise<void> {
    await mkdir(dirname(this.file), { recursive: true, mode: 0o700 });
    await writeFile(`${this.file}.new`, JSON.stringify(this.#schema.parse(entries)));
    await rename(`${this.file}.new`, this.file);
  }

  remove(): Promise<void> {
    return rm(this.file, { force: true });
  }
}

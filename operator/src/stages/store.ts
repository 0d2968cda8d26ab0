import { posix } from 'node:path';
import { text } from 'node:stream/consumers';
import { MARKER_FILE } from '../api/layout.ts';
import { type Marker, markerSchema } from '../api/report.ts';
import { parseJson } from '../util/json.ts';
import { type FileSystem, MissingFileError } from './file-system.ts';

/** The outputs in a Pipeline's storage, as one attempt sees them. */
export class Store {
  readonly fs: FileSystem;
  readonly #scratch: string;

  constructor(fs: FileSystem, scratch: string) {
    this.fs = fs;
    this.#scratch = scratch;
  }

  /** The folder in which to build `output`. */
  draftOf(output: string): string {
    return `${this.#scratch}/${posix.basename(output)}`;
  }

  /** Makes the draft appear as `output`. If an earlier attempt got there first, its output stands. */
  async publish(output: string, marker: Marker): Promise<Marker> {
    const existing = await this.markerOf(output);
    if (existing) return existing;
    const draft = this.draftOf(output);
    await this.fs.write(`${draft}/${MARKER_FILE}`, JSON.stringify(marker));
    await this.fs.makeFolder(posix.dirname(output));
    await this.fs.remove(output);
    await this.fs.rename(draft, output);
    return marker;
  }

  markerOf(output: string): Promise<Marker | undefined> {
    return markerOf(this.fs, output);
  }

  async clearScratch(): Promise<void> {
    await this.fs.remove(this.#scratch);
  }
}

export async function markerOf(fs: FileSystem, output: string): Promise<Marker | undefined> {
  try {
    const content = await text(await fs.read(`${output}/${MARKER_FILE}`));
    return parseJson(markerSchema, content).data;
  } catch (error) {
    if (error instanceof MissingFileError) return undefined;
    throw error;
  }
}

import { posix } from 'node:path';
import { text } from 'node:stream/consumers';
import { MARKER_FILE } from '../api/layout.ts';
import { type Marker, markerSchema } from '../api/report.ts';
import { parseJson } from '../util/json.ts';
import { isMissing, type WebHdfs } from './webhdfs.ts';

/** The outputs in a Pipeline's HDFS, as one attempt sees them. */
export class Store {
  readonly hdfs: WebHdfs;
  readonly #scratch: string;

  constructor(hdfs: WebHdfs, scratch: string) {
    this.hdfs = hdfs;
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
    await this.hdfs.write(`${draft}/${MARKER_FILE}`, JSON.stringify(marker));
    await this.hdfs.makeFolder(posix.dirname(output));
    await this.hdfs.remove(output);
    await this.hdfs.rename(draft, output);
    return marker;
  }

  async markerOf(output: string): Promise<Marker | undefined> {
    try {
      const content = await text(await this.hdfs.read(`${output}/${MARKER_FILE}`));
      return parseJson(markerSchema, content).data;
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }

  async clearScratch(): Promise<void> {
    await this.hdfs.remove(this.#scratch);
  }
}

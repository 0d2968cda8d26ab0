import type { Readable } from 'node:stream';

export interface Entry {
  name: string;
  isFolder: boolean;
  bytes: number;
}

/** Where outputs are kept: HDFS on a cluster, and a work folder in local mode. Paths are absolute. */
export interface FileSystem {
  /** A folder that does not exist has no entries. */
  list(folder: string): Promise<Entry[]>;
  /** Rejects with a MissingFileError if there is no such file. */
  read(file: string): Promise<Readable>;
  /** Makes the file's folders too, and replaces an earlier file. */
  write(file: string, content: string | AsyncIterable<Uint8Array>): Promise<void>;
  makeFolder(folder: string): Promise<void>;
  /** Atomic, and never moves `from` inside `to`. */
  rename(from: string, to: string): Promise<void>;
  remove(path: string): Promise<void>;
}

export class MissingFileError extends Error {}

/** HDFS refuses a colon. Text that reads as an escape is escaped too, so that no two names become one. */
export function storableName(name: string): string {
  return name.replace(/:|%(?=3A|25)/g, encodeURIComponent);
}

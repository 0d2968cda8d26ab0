import { createWriteStream, rmSync } from 'node:fs';
import { mkdir, open, readdir, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Entry, type FileSystem, MissingFileError } from '../stages/file-system.ts';
import { capture } from '../toolchain/run.ts';

function isMissing(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/** A folder on this machine that stands in for HDFS, with the same layout. */
export class WorkFolder implements FileSystem {
  readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  /** Where a path of the layout is on this machine. */
  locate(path: string): string {
    return join(this.root, path);
  }

  async list(folder: string): Promise<Entry[]> {
    const names = await readdir(this.locate(folder)).catch((error: unknown) => {
      if (isMissing(error)) return [];
      throw error;
    });
    return Promise.all(
      names.sort().map(async (name) => {
        const stats = await stat(join(this.locate(folder), name));
        return { name, isFolder: stats.isDirectory(), bytes: stats.size };
      }),
    );
  }

  async read(file: string): Promise<Readable> {
    try {
      return (await open(this.locate(file))).createReadStream();
    } catch (error) {
      throw isMissing(error) ? new MissingFileError(`${this.locate(file)} does not exist`) : error;
    }
  }

  async write(file: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
    await this.makeFolder(dirname(file));
    await pipeline(Readable.from(content), createWriteStream(this.locate(file)));
  }

  /** Private, since it may hold what was decrypted. */
  async makeFolder(folder: string): Promise<void> {
    await mkdir(this.locate(folder), { recursive: true, mode: 0o700 });
  }

  async rename(from: string, to: string): Promise<void> {
    await rename(this.locate(from), this.locate(to));
  }

  async remove(path: string): Promise<void> {
    const remove = () => rmSync(this.locate(path), { recursive: true, force: true });
    try {
      remove();
    } catch {
      // An overlay leaves folders that even their owner may not enter.
      await capture(['chmod', '-R', 'u+rwX', this.locate(path)]);
      remove();
    }
  }
}

import { access, constants, realpath } from 'node:fs/promises';
import { MARKER_FILE } from '../api/layout.ts';
import type { SourceFiles } from '../api/plan.ts';
import { findFiles, hashFile } from '../util/files.ts';
import { fingerprint } from '../util/hash.ts';
import { StageError } from './context.ts';
import type { FileSystem } from './file-system.ts';

export interface SourceFile {
  /** Relative to the source's folder, for messages. */
  name: string;
  /** Absolute, on the mount or in HDFS. */
  path: string;
  bytes: number;
}

export interface SourceListing {
  files: SourceFile[];
  /** Changes whenever the files do. */
  identity: string;
}

export async function listSource(source: SourceFiles, fs: FileSystem): Promise<SourceListing> {
  const listing =
    source.in === 'mount' ? await listMount(source) : await listHdfs(source.folder, fs);
  if (listing.files.length === 0) {
    const where = source.in === 'mount' ? source.pattern : source.folder;
    throw new StageError('SourceNotFound', `no file matches ${where}`);
  }
  return listing;
}

/** An output is named after its source's identity, so rows of any other version must never get there. */
export async function listUnchanged(
  source: SourceFiles,
  identity: string | undefined,
  fs: FileSystem,
): Promise<SourceListing> {
  const listing = await listSource(source, fs);
  if (identity !== undefined && listing.identity !== identity) throw sourceChanged();
  return listing;
}

export function sourceChanged(): StageError {
  return new StageError(
    'SourceChanged',
    'its files changed after the run was planned; run again once they are complete',
  );
}

async function listMount(source: SourceFiles & { in: 'mount' }): Promise<SourceListing> {
  const files = await findFiles(source.folder, source.pattern);
  const root = await realpath(source.folder);
  const versions = [];
  for (const { name, path, bytes, modified } of files) {
    // The schema sees neither links nor what a glob such as {..,a}/* stands for.
    if (!(await realpath(path)).startsWith(`${root}/`))
      throw new StageError('SourceUnreadable', `${name} leads out of its volume`);
    await access(path, constants.R_OK).catch(() => {
      throw new StageError(
        'SourceUnreadable',
        `user ${String(process.getuid?.())} may not read ${name}; make it readable to all`,
      );
    });
    versions.push([name, bytes, source.identifyBy === 'content' ? await hashFile(path) : modified]);
  }
  return { files, identity: fingerprint(versions) };
}

/** Outputs never change, so the folder is their identity. */
async function listHdfs(folder: string, fs: FileSystem): Promise<SourceListing> {
  const walk = async (prefix: string): Promise<SourceFile[]> => {
    const files: SourceFile[] = [];
    for (const entry of await fs.list(`${folder}/${prefix}`)) {
      const name = prefix + entry.name;
      if (entry.isFolder) files.push(...(await walk(`${name}/`)));
      else if (name !== MARKER_FILE)
        files.push({ name, path: `${folder}/${name}`, bytes: entry.bytes });
    }
    return files;
  };
  return { files: await walk(''), identity: folder };
}

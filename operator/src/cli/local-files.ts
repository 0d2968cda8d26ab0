import { homedir } from 'node:os';
import { dirname, relative, sep } from 'node:path';
import { uploadDigest, type UploadManifest } from '../stages/upload-format.ts';
import { messageOf } from '../util/errors.ts';
import { findFiles, hashFile } from '../util/files.ts';
import { UsageError } from './errors.ts';

/** A dataset's files on the user's machine. */
export interface Upload {
  dataset: string;
  digest: string;
  files: (UploadManifest[number] & { path: string })[];
}

/** `patterns` are files, folders or globs, relative to `base`. */
export async function describeUpload(
  dataset: string,
  base: string,
  patterns: string[],
): Promise<Upload> {
  const sizes = new Map<string, number>();
  for (const pattern of patterns) {
    // A shell leaves the ~ in NAME=~/data alone.
    const found = await findFiles(base, pattern.replace(/^~(?=\/|$)/, homedir)).catch(
      (error: unknown) => {
        throw new UsageError(`dataset ${dataset}: ${messageOf(error)}`);
      },
    );
    if (found.length === 0) throw new UsageError(`dataset ${dataset}: no file matches ${pattern}`);
    for (const { path, bytes } of found) sizes.set(path, bytes);
  }
  const root = commonFolder([...sizes.keys()]);
  const files: Upload['files'] = [];
  for (const [path, bytes] of [...sizes].sort(([a], [b]) => (a < b ? -1 : 1))) {
    files.push({ name: hdfsName(relative(root, path)), path, bytes, sha256: await hashFile(path) });
  }
  return { dataset, digest: uploadDigest(files), files };
}

function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0] ?? '.');
  const holdsAll = (): boolean =>
    paths.every((path) => !relative(folder, path).startsWith(`..${sep}`));
  while (!holdsAll()) folder = dirname(folder);
  return folder;
}

/** HDFS refuses a colon. Text that reads as an escape is escaped too, so that no two names become one. */
function hdfsName(path: string): string {
  return path
    .split(sep)
    .join('/')
    .replace(/:|%(?=3A|25)/g, encodeURIComponent);
}

import { createReadStream, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, relative, sep } from 'node:path';
import { storableName } from '../stages/file-system.ts';
import { uploadDigest, type UploadManifest } from '../stages/upload-format.ts';
import { messageOf, UsageError } from '../util/errors.ts';
import { findFiles, type FoundFile, hashFile } from '../util/files.ts';

const CHUNK_BYTES = 256 * 1024;

/** Files on the user's machine. */
export interface Upload {
  /** Of their dataset, or of their script or jar. */
  name: string;
  digest: string;
  files: (UploadManifest[number] & { path: string })[];
}

/** A shell leaves the ~ in NAME=~/data alone. */
export function withHome(pattern: string): string {
  return pattern.replace(/^~(?=\/|$)/, homedir);
}

/** `patterns` are files, folders or globs, relative to `base`. */
export async function describeUpload(
  dataset: string,
  base: string,
  patterns: string[],
): Promise<Upload> {
  const sizes = new Map<string, number>();
  for (const pattern of patterns) {
    const found = await findFiles(base, withHome(pattern)).catch((error: unknown) => {
      throw new UsageError(`dataset ${dataset}: ${messageOf(error)}`);
    });
    if (found.length === 0) throw new UsageError(`dataset ${dataset}: no file matches ${pattern}`);
    for (const { path, bytes } of found) sizes.set(path, bytes);
  }
  return described(dataset, sizes);
}

/** For scripts and jars, whose paths are no patterns. */
export function uploadOfFiles(paths: string[]): Promise<Upload> {
  const sizes = new Map(paths.map((path) => [path, statSync(path).size]));
  return described(basename(paths[0] ?? ''), sizes);
}

/** Its files keep their names exactly, which a partition's value or a table's log depends on. */
export function uploadOfTable(dataset: string, root: string, files: FoundFile[]): Promise<Upload> {
  return described(dataset, new Map(files.map(({ path, bytes }) => [path, bytes])), root, String);
}

async function described(
  name: string,
  sizes: Map<string, number>,
  root = commonFolder([...sizes.keys()]),
  stored = storableName,
): Promise<Upload> {
  const files: Upload['files'] = [];
  for (const [path, bytes] of [...sizes].sort(([a], [b]) => (a < b ? -1 : 1))) {
    files.push({
      name: stored(relative(root, path).split(sep).join('/')),
      path,
      bytes,
      sha256: await hashFile(path),
    });
  }
  return { name, digest: uploadDigest(files), files };
}

/** As upload-format.ts describes it: the manifest in a chunk of its own, and then the files. */
export async function* uploadStream({ files }: Upload): AsyncGenerator<Buffer> {
  const manifest = files.map(({ name, bytes, sha256 }) => ({ name, bytes, sha256 }));
  yield Buffer.from(`${JSON.stringify(manifest)}\n`);
  for (const { path, bytes } of files) {
    let read = 0;
    for await (const chunk of createReadStream(path, {
      highWaterMark: CHUNK_BYTES,
    }) as AsyncIterable<Buffer>) {
      read += chunk.length;
      if (read > bytes) break;
      yield chunk;
    }
    if (read !== bytes) throw new Error(`${path} changed while it was being uploaded`);
  }
}

function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0] ?? '.');
  const holdsAll = (): boolean =>
    paths.every((path) => !relative(folder, path).startsWith(`..${sep}`));
  while (!holdsAll()) folder = dirname(folder);
  return folder;
}

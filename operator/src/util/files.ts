import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { glob, opendir, stat } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';

export interface FoundFile {
  /** Relative to the folder that was searched. */
  name: string;
  path: string;
  bytes: number;
  modified: number;
}

/** What tools leave beside data: Spark's _SUCCESS, a file system's lost+found, Excel's lock files. */
const NOT_DATA = /(^|\/)(_SUCCESS$|__MACOSX\/|lost\+found\/|~\$|Thumbs\.db$)/;

/** The files that a file name, folder or glob stands for, sorted by name. Hidden files count only when named. */
export async function findFiles(folder: string, pattern: string): Promise<FoundFile[]> {
  // A name such as "sales [2023].csv" means that file if it exists, and is a glob otherwise.
  const isLiteral = (await stat(resolve(folder, pattern)).catch(() => undefined)) !== undefined;
  const matches = isLiteral ? [pattern] : await matchesOf(pattern, folder);
  const found = new Map<string, FoundFile>();
  for (const match of matches) {
    for (const path of await pathsUnder(resolve(folder, match))) {
      const stats = await stat(path);
      if (!stats.isFile()) continue;
      found.set(path, {
        name: relative(folder, path),
        path,
        bytes: stats.size,
        modified: stats.mtimeMs,
      });
    }
  }
  return [...found.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

async function pathsUnder(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const names = await matchesOf('**/*', path);
  return names.filter((name) => !NOT_DATA.test(name)).map((name) => join(path, name));
}

/** Node's glob passes over a folder that it may not read, which would leave out data unseen. */
async function matchesOf(pattern: string, cwd: string): Promise<string[]> {
  const steps = pattern.split('/');
  const firstWildcard = steps.findIndex((step) => /[*?[{]/.test(step));
  const searched = steps.map((_, at) => [...steps.slice(0, at), ''].join('/') || '.');
  for await (const name of glob(searched.slice(firstWildcard), { cwd })) {
    const path = resolve(cwd, name);
    if (!NOT_DATA.test(`${name}/`) && (await stat(path)).isDirectory())
      await (await opendir(path)).close();
  }
  return Array.fromAsync(glob(pattern, { cwd }));
}

export async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

/** The files of this machine that a command line is known to depend on. */
import { globSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { optionWords } from '../../api/job.ts';
import { hashFile } from '../../util/files.ts';
import { fingerprint } from '../../util/hash.ts';
import { localFilesOf } from '../compare/command-line.ts';
import type { Line } from '../compare/lines.ts';
import { modulesBeside } from '../study/job-files.ts';

/** A larger file is known by its size and time, since it may be all of the job's data. */
const MOST_HASHED_BYTES = 64 * 2 ** 20;

export async function fingerprintOfLines(lines: Line[]): Promise<string> {
  const versions: Record<string, unknown> = {};
  for (const path of new Set(lines.flatMap(filesOf))) {
    const { size, mtimeMs } = statSync(path);
    const stamp = [size, mtimeMs];
    versions[path] = size > MOST_HASHED_BYTES ? stamp : await hashFile(path).catch(() => stamp);
  }
  return fingerprint(versions);
}

/** Any word may name a file, as in `--config=etl.yaml` or `spark.jars=a.jar,b.jar`. */
function filesOf({ job, folder }: Line): string[] {
  const words = [...optionWords(job.options), ...job.application, ...Object.values(job.env)];
  const named = [...localFilesOf(job), ...words.flatMap((word) => [word, ...word.split(/[=,:]/)])]
    .map((name) => resolve(folder, name))
    .filter(isFile);
  const searched = (job.env.PYTHONPATH ?? process.env.PYTHONPATH ?? '').split(delimiter);
  const importable = searched
    .filter(Boolean)
    .map((entry) => resolve(folder, entry))
    .flatMap((cwd) => globSync('**/*.py', { cwd }).map((name) => join(cwd, name)));
  return [...named, ...named.flatMap(modulesBeside), ...importable].filter(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // Most words name no file, and some are too long to.
    return false;
  }
}

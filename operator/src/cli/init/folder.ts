/** The study's folder, where nothing is ever overwritten. */
import { lstat, mkdir, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { dirname, join, matchesGlob, resolve, sep } from 'node:path';
import { messageOf, UsageError } from '../../util/errors.ts';
import { readText } from '../study/documents.ts';

/** Refuses at once what would otherwise show only after reading all the data. */
export async function checkTargetFolder(folder: string, origins: string[]): Promise<void> {
  const found = await stat(folder).catch(() => undefined);
  if (found?.isDirectory() === false)
    throw new UsageError(`${folder} is a file; the last argument is the folder for the study`);
  await checkAbsent(folder, ['pipeline.yaml', 'benchmark.yaml']);
  const ours = resolve(folder, 'pipeline.yaml');
  const holder = origins.find((origin) => {
    const path = resolve(origin);
    return (
      ours.startsWith(join(path, sep)) ||
      [path, join(path, '**')].some((glob) => matchesGlob(ours, glob))
    );
  });
  if (holder !== undefined)
    throw new UsageError(
      `${folder} is inside ${holder}, so it would be read as data; choose another`,
    );
}

export async function checkAbsent(folder: string, names: string[]): Promise<void> {
  for (const path of names.map((name) => join(folder, name))) {
    if (await lstat(path).catch(() => undefined))
      throw new UsageError(`${path} exists, and init overwrites nothing; choose another folder`);
  }
}

/** Writes all of the files or none. One that is there with the same text is left as it is. */
export async function writeStudy(
  folder: string,
  files: Record<string, string>,
  links: Record<string, string> = {},
): Promise<void> {
  const missing = new Map<string, string>();
  for (const [name, text] of Object.entries(files)) {
    if ((await readText(join(folder, name)).catch(() => undefined)) !== text)
      missing.set(name, text);
  }
  await checkAbsent(folder, [...missing.keys(), ...Object.keys(links)]);
  const written: string[] = [];
  try {
    for (const [name, text] of missing) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), text, { flag: 'wx' });
      written.push(join(folder, name));
    }
    for (const [name, target] of Object.entries(links)) {
      await symlink(target, join(folder, name));
      written.push(join(folder, name));
    }
  } catch (error) {
    for (const path of written) await rm(path);
    throw new UsageError(`${folder}: cannot be written: ${messageOf(error)}`);
  }
}

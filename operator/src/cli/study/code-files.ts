/** Finds the code in a folder. */
import { glob } from 'node:fs/promises';
import { join } from 'node:path';
import { type Code, importedNames, keyOfPath, pathOfKey } from '../../api/code.ts';
import { configMapKey } from '../../api/fields.ts';
import { UsageError } from '../../util/errors.ts';
import { readText } from './documents.ts';

const MAX_CODE_BYTES = 1_000_000;
const PACKAGE_FILES = '**/*.{py,sql,json,yaml,yml,toml,txt,csv}';

/**
 * The folder's .py and .sql files, the files that are `listed` by key, and the packages that these
 * or the `functions` lead to. Other folders, such as tests or a virtual environment, stay out.
 */
export async function readCode(
  folder: string,
  functions: string[],
  listed: Record<string, string> = {},
): Promise<Code> {
  const flat = pathsByKey(folder, await namesIn(folder, '*.{py,sql}'));
  const code = await readEach({ ...flat, ...listed }, readText);
  const wanted = new Set([
    ...functions.map((name) => name.split(/[.:]/)[0] ?? ''),
    ...importsOf(code),
  ]);
  // A set's iteration reaches what is added on the way.
  for (const name of wanted) {
    const files = await readEach(pathsByKey(folder, await packageFiles(folder, name)), readText);
    for (const [key, text] of Object.entries(files)) code[key] ??= text;
    for (const imported of importsOf(files)) wanted.add(imported);
  }
  const bytes = Buffer.byteLength(Object.values(code).join(''));
  if (bytes > MAX_CODE_BYTES)
    throw new UsageError(
      `${folder}: the code has ${bytes} bytes, and a ConfigMap holds ${MAX_CODE_BYTES}; ` +
        'move data out of its packages, or install one with stack.spark.pip',
    );
  return code;
}

function importsOf(code: Code): string[] {
  return Object.entries(code).flatMap(([key, text]) =>
    key.endsWith('.py') ? [...importedNames(text)] : [],
  );
}

async function packageFiles(folder: string, name: string): Promise<string[]> {
  const names = name === '' ? [] : await namesIn(join(folder, name), PACKAGE_FILES);
  return names.some((file) => file.endsWith('.py')) ? names.map((file) => `${name}/${file}`) : [];
}

async function namesIn(folder: string, pattern: string): Promise<string[]> {
  return (await Array.fromAsync(glob(pattern, { cwd: folder }))).sort();
}

function pathsByKey(folder: string, names: string[]): Record<string, string> {
  const unusable = names.find((name) => {
    const key = keyOfPath(name);
    return !configMapKey.safeParse(key).success || pathOfKey(key) !== name;
  });
  if (unusable)
    throw new UsageError(
      `${join(folder, unusable)}: rename it, using only letters, digits, _, . and -, and no --`,
    );
  return Object.fromEntries(names.map((name) => [keyOfPath(name), join(folder, name)]));
}

export async function readEach(
  paths: Record<string, string>,
  read: (path: string) => Promise<string>,
): Promise<Record<string, string>> {
  return Object.fromEntries(
    await Promise.all(
      Object.entries(paths).map(async ([key, path]) => [key, await read(path)] as const),
    ),
  );
}

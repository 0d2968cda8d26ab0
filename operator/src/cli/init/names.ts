/** Valid names for what users have named as they liked. */
import { basename, dirname, resolve } from 'node:path';
import { identifier } from '../../api/fields.ts';

/** Leaves room for a suffix in a label's 63 characters. */
const LONGEST = 50;
const EXTENSIONS =
  /(\.(csv|tsv|psv|tab|txt|dat|jsonl?|ndjson|parquet|orc|avro))?(\.(gz|gzip|zip))?$/i;

/** Letters that have no accent to take off. */
const SPELLED: Record<string, string | undefined> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
};

/** Its Latin letters and digits, in lower case; empty if those say too little of it. */
function slug(text: string, gap: string): string {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/\P{ASCII}/gu, (letter) => SPELLED[letter] ?? letter);
  if (/\p{L}/u.test(plain) && !/[a-z]/.test(plain)) return '';
  const words = plain.match(/[a-z0-9]+/g) ?? [];
  return words.join(gap).slice(0, LONGEST).replace(/[_-]$/, '');
}

function identifierOf(text: string, prefix: string): string {
  return slug(text, '_').replace(/^(?=\d)/, `${prefix}_`);
}

/**
 * Adds a number to names that differ only in case. Those that `keeps` picks stay unchanged if they
 * can.
 */
function distinct(names: string[], keeps: (index: number) => boolean = () => true): string[] {
  const owners = new Map<string, number>();
  const indexes = [...names.keys()];
  for (const index of [...indexes.filter(keeps), ...indexes]) {
    const key = names[index]?.toLowerCase() ?? '';
    if (!owners.has(key)) owners.set(key, index);
  }
  return names.map((name, index) => {
    if (owners.get(name.toLowerCase()) === index) return name;
    const stem = name.slice(0, LONGEST + 5);
    let number = 2;
    while (owners.has(`${stem}_${number}`.toLowerCase())) number++;
    owners.set(`${stem}_${number}`.toLowerCase(), index);
    return `${stem}_${number}`;
  });
}

/** A valid header stays as it is, since the user's SQL names it. */
export function columnNames(headers: string[]): string[] {
  const isValid = headers.map((header) => identifier.safeParse(header).success);
  const names = headers.map((header, index) =>
    isValid[index] ? header : identifierOf(header, 'column') || `column_${index + 1}`,
  );
  return distinct(names, (index) => isValid[index] ?? false);
}

/** What the user would call a file or folder; for a glob such as logs/*.csv, its folder. */
export function fileStemOf(path: string): string {
  const whole = resolve(path);
  const stem = basename(whole).replace(EXTENSIONS, '');
  return /^[*?]*$/.test(stem) && dirname(whole) !== whole ? fileStemOf(dirname(whole)) : stem;
}

export function datasetNames(paths: string[]): string[] {
  return distinct(paths.map((path) => identifierOf(fileStemOf(path), 'data') || 'data'));
}

/** Files of the same name, such as old/query.sql and new/query.sql, go by their folders. */
export function scriptNames(paths: string[]): string[] {
  const stems = paths.map((path) => basename(path).replace(/\.[^.]*$/, ''));
  return distinct(
    paths.map((path, index) => {
      const stem = stems[index] ?? '';
      const isShared = stems.indexOf(stem) !== stems.lastIndexOf(stem);
      const name = isShared ? basename(dirname(resolve(path))) : stem;
      const isValid = /^[A-Za-z0-9][\w.-]*$/.test(name) && name.length <= LONGEST;
      return isValid ? name : slug(name, '_') || `query_${index + 1}`;
    }),
  );
}

/** What tells them apart: job.old:main and job.new:main are old and new. */
export function functionNames(references: string[], taken: string[]): string[] {
  const parts = references.map((reference) => reference.split(/[.:]/).reverse());
  const level = (parts[0] ?? []).findIndex(
    (_, index) => new Set(parts.map((words) => words[index])).size === parts.length,
  );
  const names = parts.map((words) => slug(words[Math.max(0, level)] ?? '', '_') || 'python');
  return distinct([...taken, ...names]).slice(taken.length);
}

export function studyName(folder: string): string {
  return slug(basename(resolve(folder)), '-') || 'study';
}

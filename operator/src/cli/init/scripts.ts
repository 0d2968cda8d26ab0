/** The user's SQL files, as they go into the study. */
import { globSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_QUERIES } from '../../api/pipeline.ts';
import { UsageError } from '../../util/errors.ts';
import { doubleQuoted, mapNames, resultsIn } from '../../util/sql.ts';
import { readText } from '../study/documents.ts';
import type { Draft, DraftDataset, Script } from './draft.ts';
import { scriptNames, fileStemOf } from './names.ts';
import { quoted } from './wording.ts';

const MAX_RESULTS = 16;
const MAX_SCRIPT_BYTES = 1_000_000;

/** In the order that people count: q2 before q10. */
export function scriptsIn(folder: string): string[] {
  const names = globSync('*.sql', { cwd: folder }).sort(
    new Intl.Collator('en', { numeric: true }).compare,
  );
  if (names.length === 0 || names.length > MAX_QUERIES)
    throw new UsageError(
      `--queries ${folder}: has ${names.length} .sql files, and needs 1 to ${MAX_QUERIES}`,
    );
  return names.map((name) => join(folder, name));
}

export async function readScripts(paths: string[], areVersions = true): Promise<Script[]> {
  const names = scriptNames(paths);
  const scripts = await Promise.all(
    paths.map(async (path, index) => ({
      name: names[index] ?? '',
      path,
      text: await readText(path),
    })),
  );
  if (Buffer.byteLength(scripts.map(({ text }) => text).join('')) > MAX_SCRIPT_BYTES)
    throw new UsageError(`--sql: a study holds at most ${MAX_SCRIPT_BYTES} bytes of code`);
  for (const script of scripts)
    checkResults(script, (areVersions ? scripts[0] : undefined) ?? script);
  return scripts;
}

function checkResults({ path, text }: Script, reference: Script): void {
  const [count, wanted] = [resultsIn(text).count, resultsIn(reference.text).count];
  if (count === 0)
    throw new UsageError(
      `${path}: has no query: it needs a statement such as SELECT, WITH or INSERT`,
    );
  if (count > MAX_RESULTS)
    throw new UsageError(`${path}: has ${count} queries, and a script may have ${MAX_RESULTS}`);
  if (count !== wanted)
    throw new UsageError(
      `${path} gives ${count} result(s), and ${reference.path} gives ${wanted}. Several --sql are ` +
        'versions of one query, and must give the same results',
    );
}

/** The names that each header or file's name has become, by its lower case. */
function newNames(datasets: DraftDataset[]): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  const add = (old: string, name: string): void => {
    names.set(old.toLowerCase(), (names.get(old.toLowerCase()) ?? new Set<string>()).add(name));
  };
  for (const { name, origin, columns } of datasets) {
    add(fileStemOf(origin), name);
    for (const column of columns) if (column.header) add(column.header, column.name);
  }
  return names;
}

/** The script was written against the file's own headers, so it follows those that were renamed. */
export function adapt(
  script: Script,
  { datasets, tables }: Pick<Draft, 'datasets' | 'tables'>,
): Script & { warnings: string[] } {
  const names = newNames(datasets);
  const used = new Set<string>();
  const renamed = new Set<string>();
  const unclear = new Set<string>();
  const text = mapNames(script.text, (old) => {
    const choices = [...(names.get(old.toLowerCase()) ?? [old])];
    const [name = old] = choices;
    used.add(name.toLowerCase());
    if (choices.some((choice) => choice.toLowerCase() === old.toLowerCase())) return undefined;
    if (choices.length > 1) unclear.add(`${quoted(old)} may be ${choices.join(' or ')}; name one`);
    else renamed.add(`${quoted(old)} is ${name}`);
    return choices.length > 1 ? undefined : name;
  });

  const warnings = [...unclear];
  if (renamed.size > 0) warnings.push(`in the study's copy, ${[...renamed].join(', ')}`);
  const literal = doubleQuoted(text).find((each) => names.has(each.toLowerCase()));
  if (literal !== undefined)
    warnings.push(`Spark reads ${quoted(literal)} as text; if it is a name, put it in backquotes`);
  const views = [...datasets, ...tables].map(({ name }) => name);
  if (!views.some((view) => used.has(view.toLowerCase())))
    warnings.push(`names no dataset; in the study's copy, select from ${views.join(' or ')}`);
  return { ...script, text, warnings: warnings.map((warning) => `${script.path}: ${warning}`) };
}

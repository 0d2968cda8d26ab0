import type { Form } from './plan.ts';
import { type Api, apiSchema, type Forms, type Query } from './query.ts';

/** The user's files, by their keys in a ConfigMap. */
export type Code = Record<string, string>;

/** Stands for a slash, which no key may have: job--new.py is job/new.py. */
const FOLDER_MARK = '--';
const FOLDERS = /^(?:\w+(?:-\w+)*--)+(?=\w)/;

export function keyOfPath(path: string): string {
  return path.replaceAll('/', FOLDER_MARK);
}

export function pathOfKey(key: string): string {
  return key.replace(FOLDERS, (folders) => folders.replaceAll(FOLDER_MARK, '/'));
}

/** The key of a function's module, or of its package's __init__.py where the code has that. */
export function moduleFile(pythonFunction: string, code: Code): string {
  const stem = keyOfPath((pythonFunction.split(':')[0] ?? '').replaceAll('.', '/'));
  const packageFile = keyOfPath(`${stem}/__init__.py`);
  return Object.hasOwn(code, packageFile) ? packageFile : `${stem}.py`;
}

function packageOf(key: string): string | undefined {
  return /^([^/]+)\//.exec(pathOfKey(key))?.[1];
}

export function apisOf(forms: Forms): Api[] {
  return apiSchema.options.filter(
    (api) => (api === 'sql' ? (forms.sql ?? forms.sqlFile) : forms[api]) !== undefined,
  );
}

export function hasCode(forms: Forms): boolean {
  return apisOf(forms).length > 0 || forms.submit !== undefined;
}

/** A variant that only names other tables runs the query's own code on them. */
export function variantForms(query: Query, name: string): Forms | undefined {
  const variant = query.variants?.[name];
  return variant?.tables && !hasCode(variant) ? { ...query, tables: variant.tables } : variant;
}

/** The query's own forms, or else those of its first variant by name. */
export function defaultForms(query: Query): Forms {
  if (hasCode(query)) return query;
  const [first = ''] = Object.keys(query.variants ?? {}).sort();
  return query.variants?.[first] ?? {};
}

/** Without `api`, the query's preferred form among those that there are. */
export function formOf(query: Query, forms: Forms, code: Code, api?: Api): Form | undefined {
  const available = apisOf(forms);
  const chosen = api ?? available.find((candidate) => candidate === query.api) ?? available[0];
  if (chosen === undefined) return undefined;
  if (chosen !== 'sql')
    return forms[chosen] === undefined ? undefined : { api: chosen, function: forms[chosen] };
  const text = forms.sqlFile === undefined ? forms.sql : code[forms.sqlFile];
  return text === undefined
    ? undefined
    : { api: 'sql', text, file: forms.sqlFile ?? `query ${query.name}` };
}

/**
 * The files that a Python function can depend on: its module, and every file that one of those
 * imports or names in a string. A package counts whole. Editing any other file leaves the
 * function's output valid.
 */
export function codeUsedBy(pythonFunction: string, code: Code): Code {
  const used = new Map<string, string>();
  const inFolders = Object.keys(code).filter(packageOf);
  const packages = Map.groupBy(inFolders, (key) => packageOf(key) ?? '');
  const visit = (name: string): void => {
    const text = code[name];
    if (text === undefined || used.has(name)) return;
    used.set(name, text);
    for (const other of packages.get(packageOf(name) ?? '') ?? []) visit(other);
    if (!name.endsWith('.py')) return;
    // A module or file that is chosen at run time could be any of them.
    const isDynamic = /\b(import_module|__import__|__file__)\b/.test(text);
    const imported = importedNames(text);
    for (const other of Object.keys(code)) {
      const module = packageOf(other) ?? /^(.*)\.py$/.exec(other)?.[1];
      if (isDynamic || (module ? imported.has(module) : text.includes(other))) visit(other);
    }
  };
  visit(moduleFile(pythonFunction, code));
  return Object.fromEntries(used);
}

/** Every word of its import statements. */
export function importedNames(python: string): Set<string> {
  const imports =
    python
      .replace(/\\\r?\n/g, ' ')
      .match(/\bimport\s*\([^)]*|\b(import|from)\s((?!\bimport\b)[^\n#])*/g) ?? [];
  return new Set(imports.flatMap((line) => line.split(/\W+/)));
}

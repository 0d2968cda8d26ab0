import type { Form } from './plan.ts';
import { type Api, apiSchema, type Forms, type Query } from './query.ts';

/** The user's .py and .sql files, by name. */
export type Code = Record<string, string>;

export function moduleFile(pythonFunction: string): string {
  return `${pythonFunction.split(':')[0] ?? ''}.py`;
}

export function apisOf(forms: Forms): Api[] {
  return apiSchema.options.filter(
    (api) => (api === 'sql' ? (forms.sql ?? forms.sqlFile) : forms[api]) !== undefined,
  );
}

/** The query's own forms, or else those of its first variant by name. */
export function defaultForms(query: Query): Forms {
  if (apisOf(query).length > 0) return query;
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
 * imports or names in a string. Editing any other file leaves the function's output valid.
 */
export function codeUsedBy(pythonFunction: string, code: Code): Code {
  const used = new Map<string, string>();
  const visit = (name: string): void => {
    const text = code[name];
    if (text === undefined || used.has(name)) return;
    used.set(name, text);
    if (!name.endsWith('.py')) return;
    // A module or file that is chosen at run time could be any of them.
    const isDynamic = /\b(import_module|__import__|__file__)\b/.test(text);
    for (const other of Object.keys(code)) if (isDynamic || mentions(text, other)) visit(other);
  };
  visit(moduleFile(pythonFunction));
  return Object.fromEntries(used);
}

function mentions(python: string, file: string): boolean {
  if (!file.endsWith('.py')) return python.includes(file);
  const imports =
    python
      .replace(/\\\r?\n/g, ' ')
      .match(/\bimport\s*\([^)]*|\b(import|from)\s((?!\bimport\b)[^\n#])*/g) ?? [];
  return imports.some((line) => line.split(/\W+/).includes(file.slice(0, -'.py'.length)));
}

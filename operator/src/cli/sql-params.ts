import { join } from 'node:path';
import { allForms } from '../api/check-code.ts';
import { fieldAt } from '../api/parse.ts';
import { didYouMean } from '../api/suggest.ts';
import { located } from './errors.ts';
import type { Study } from './study.ts';

/** Comments, strings and quoted names are matched only to be passed over, as are a::int and a:int. */
const MARKER =
  /--.*|\/\*[^]*?\*\/|\b[rR](?:'[^']*'|"[^"]*")|'(?:\\[^]|[^\\'])*'|"(?:\\[^]|[^\\"])*"|`[^`]*`|(?<![\w:`]):([A-Za-z_]\w*)/g;

/** A warning for each `:name` in SQL that neither `params` nor --param gives a value. */
export function unsetParameters({ folder, pipeline, code }: Study, given: string[]): string[] {
  const known = [...Object.keys(pipeline.spec.params ?? {}), ...given];
  const unset = (sql = ''): { line: number; message: string }[] =>
    [...sql.matchAll(MARKER)].flatMap(({ 1: name, index }) =>
      name === undefined || known.includes(name)
        ? []
        : {
            line: sql.slice(0, index).split('\n').length,
            message: `:${name} has no default in spec.params, so it needs --param${didYouMean(name, known)}`,
          },
    );
  const warnings = allForms(pipeline.spec).flatMap(({ path, forms: { sql, sqlFile } }) =>
    sqlFile === undefined
      ? located(
          pipeline,
          unset(sql).map(({ message }) => `${fieldAt([...path, 'sql'])}: ${message}`),
        )
      : unset(code[sqlFile]).map(
          ({ line, message }) => `${join(folder, sqlFile)}:${line}: ${message}`,
        ),
  );
  return [...new Set(warnings)];
}

import { join } from 'node:path';
import { allForms } from '../../api/check-code.ts';
import { problemAt } from '../../api/parse.ts';
import { didYouMean } from '../../api/suggest.ts';
import { parameterUses } from '../../util/sql.ts';
import { located } from '../errors.ts';
import type { Study } from './study.ts';

/** A warning for each `:name` in SQL that neither `params` nor --param gives a value. */
export function unsetParameters({ folder, pipeline, code }: Study, given: string[]): string[] {
  const known = [...Object.keys(pipeline.spec.params ?? {}), ...given];
  const unset = (sql = ''): { line: number; message: string }[] =>
    parameterUses(sql)
      .filter(({ name }) => !known.includes(name))
      .map(({ name, line }) => ({
        line,
        message: `:${name} has no default in spec.params, so it needs --param${didYouMean(name, known)}`,
      }));
  const warnings = allForms(pipeline.spec).flatMap(({ path, forms: { sql, sqlFile } }) => {
    if (sqlFile !== undefined)
      return unset(code[sqlFile]).map(
        ({ line, message }) => `${join(folder, sqlFile)}:${line}: ${message}`,
      );
    const problems = unset(sql).map(({ message }) => problemAt([...path, 'sql'], message));
    return located(pipeline, problems);
  });
  return [...new Set(warnings)];
}

/** Turns another checkout of a study into the reference value of the `code` axis. */
import type { Code } from '../../api/code.ts';
import type { Forms, Query } from '../../api/query.ts';
import { UsageError } from '../../util/errors.ts';
import { canonicalJson } from '../../util/json.ts';
import { mapValues } from '../../util/records.ts';
import type { Study } from './study.ts';

export interface Comparable<S extends Study> {
  study: S;
  reference: Code;
  /** The queries that both checkouts have. */
  shared: string[];
}

/** The axis swaps files alone, so all SQL is first moved into files that both sides name alike. */
export function makeComparable<S extends Study>(ours: S, theirs: Study): Comparable<S> {
  const [mine, other] = [withSqlInFiles(ours), withSqlInFiles(theirs)];
  const shared = mine.pipeline.spec.queries.flatMap((query) => {
    const counterpart = other.pipeline.spec.queries.find(({ name }) => name === query.name);
    if (!counterpart) return [];
    const field = differingField(query, counterpart);
    if (field) {
      throw new UsageError(
        `${theirs.pipeline.file}: query ${query.name} differs in ${field}; --against compares SQL and Python files, so use variants or an axis for this`,
      );
    }
    return query.name;
  });
  if (shared.length === 0)
    throw new UsageError(
      `${theirs.pipeline.file}: has no query in common with ${ours.pipeline.file}`,
    );
  return { study: mine, reference: other.code, shared };
}

function differingField(a: Query, b: Query): string | undefined {
  const fields = Object.keys({ ...a, ...b }) as (keyof Query)[];
  return fields.find((field) => canonicalJson(a[field]) !== canonicalJson(b[field]));
}

function withSqlInFiles<S extends Study>(study: S): S {
  const code = { ...study.code };
  const move = <F extends Forms>(forms: F, name: string): F => {
    const text = forms.sqlFile === undefined ? forms.sql : study.code[forms.sqlFile];
    if (text === undefined) return forms;
    const sqlFile = `query.${name}.sql`;
    code[sqlFile] = text;
    return { ...forms, sql: undefined, sqlFile };
  };
  const queries = study.pipeline.spec.queries.map((query) => ({
    ...move(query, query.name),
    variants:
      query.variants &&
      mapValues(query.variants, (forms, variant) =>
        move(forms, `${query.name}.variant.${variant}`),
      ),
  }));
  return {
    ...study,
    code,
    pipeline: { ...study.pipeline, spec: { ...study.pipeline.spec, queries } },
  };
}

/** Turns another checkout of a study into the reference value of the `code` axis. */
import type { Code } from '../../api/code.ts';
import { type CodeVersion, setupSchema } from '../../api/matrix.ts';
import { type Forms, submitsOf } from '../../api/query.ts';
import type { SparkSpec } from '../../api/stack.ts';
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
    if (submitsOf(query).some(({ upload }) => upload))
      throw new UsageError(
        `${ours.pipeline.file}: job ${query.name} has files outside the study's code, which --against cannot swap; use compare`,
      );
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

/** What the reference needs besides its code, so that it is measured as its own checkout has it. */
export function referenceSettingsOf(
  ours: Study,
  theirs: Study,
  theirSpark: SparkSpec,
  overridden: string[],
): Pick<CodeVersion, 'spark' | 'params'> {
  const [mine, other] = [ours.pipeline.spec, theirs.pipeline.spec];
  const [own, their] = [shapeOf(mine.stack.spark), shapeOf(theirSpark)];
  const field = differingField(own.rest, their.rest);
  if (field) {
    throw new UsageError(
      `${theirs.pipeline.file}: stack.spark.${field} differs from this checkout's, and --against cannot give each side its own; make them the same`,
    );
  }
  const params = Object.entries(other.params ?? {}).filter(
    ([key, value]) => !overridden.includes(key) && mine.params?.[key] !== value,
  );
  return {
    ...(differingField(own.shape, their.shape) && { spark: their.shape }),
    ...(params.length > 0 && { params: Object.fromEntries(params) }),
  };
}

/** Separates the fields that a version of the code may have for itself from the rest. */
function shapeOf(spark: SparkSpec) {
  // These say where it runs, and not how.
  const { serviceAccountName, historyServer, envFrom, ...how } = spark;
  const { shape = [], rest = [] } = Object.groupBy(Object.entries(how), ([field]) =>
    field in setupSchema.shape ? 'shape' : 'rest',
  );
  return { shape: Object.fromEntries(shape), rest: Object.fromEntries(rest) };
}

function differingField<T extends object>(a: T, b: T): string | undefined {
  const fields = Object.keys({ ...a, ...b }) as (keyof T & string)[];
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

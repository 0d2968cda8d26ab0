/** Spark takes any key without a word, so a misspelt one would be measured as if it were set. */
import type { RunSpec } from './benchmark-run.ts';
import { member } from './check-pipeline.ts';
import type { PipelineSpec } from './pipeline.ts';
import known from './spark-sql-settings.json' with { type: 'json' };
import type { Warning } from './status.ts';
import { didYouMean } from './suggest.ts';

const PREFIX = 'spark.sql.';
/** Catalogs and table formats name their own. */
const OF_PLUGINS = /^spark\.sql\.(catalog|iceberg|hive|hudi|delta|connect)\./;

export function unknownSettings(pipeline: PipelineSpec | undefined, ...runs: RunSpec[]): Warning[] {
  const places = [
    { field: 'stack.spark.conf', conf: pipeline?.stack.spark.conf },
    ...(pipeline?.queries ?? []).map(({ name, conf }) => ({ field: `query ${name}: conf`, conf })),
    ...runs.flatMap(({ matrix: { conf, setup = [], code = [] } }) => [
      { field: 'matrix.conf', conf },
      ...setup.map(({ name, conf }) => ({ field: `setup ${name}: conf`, conf })),
      ...code.map(({ name, spark }) => ({ field: `code ${name}: spark.conf`, conf: spark?.conf })),
    ]),
  ];
  return places.flatMap(({ field, conf = {} }) =>
    Object.keys(conf)
      .filter((key) => key.startsWith(PREFIX) && !OF_PLUGINS.test(key) && !known.includes(key))
      .map((key) => ({
        reason: 'UnknownSetting',
        message: `${member(field, key)}: Spark 4.1 has no such setting${didYouMean(key, known)}`,
      })),
  );
}

/** The settings that a spec should not have: those that Spark does not know, and the engine's own. */
import type { RunSpec } from './benchmark-run.ts';
import { member } from './parse.ts';
import type { PipelineSpec } from './pipeline.ts';
import known from './spark-sql-settings.json' with { type: 'json' };
import type { Warning } from './status.ts';
import { didYouMean } from './suggest.ts';

const PREFIX = 'spark.sql.';
/** Catalogs and table formats name their own. */
const OF_PLUGINS = /^spark\.sql\.(catalog|iceberg|hive|hudi|delta|connect)\./;

/** Spark takes any key without a word, so a misspelt one would be measured as if it were set. */
export function unknownSettings(pipeline: PipelineSpec | undefined, ...runs: RunSpec[]): Warning[] {
  const places = [
    { field: 'stack.spark.conf', conf: pipeline?.stack.spark.conf },
    ...(pipeline?.queries ?? []).map(({ name, conf }) => ({ field: `query ${name}: conf`, conf })),
    ...runs.flatMap(({ matrix: { conf, settings = [], setup = [], code = [] } }) => [
      { field: 'matrix.conf', conf },
      ...settings.map(({ name, conf }) => ({ field: `settings ${name}: conf`, conf })),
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

const ENGINE_SETTINGS =
  /^spark\.(master|authenticate(\.secret.*)?|submit\.deployMode|cores\.max|driver\.(host|bindAddress|memory)|executor\.(instances|cores|memory|memoryOverhead)|eventLog\.(enabled|dir)|hadoop\.fs\.defaultFS|(dynamicAllocation|kubernetes)\..*)$/;

export function checkConf(field: string, conf: object | undefined): string[] {
  return Object.keys(conf ?? {})
    .filter((key) => ENGINE_SETTINGS.test(key))
    .map(
      (key) =>
        `${member(field, key)}: Stagewatch sets ${key} itself, from stack.spark and the run's setups`,
    );
}

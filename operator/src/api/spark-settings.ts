/** The settings that a spec should not have: those that Spark does not know, and the engine's own. */
import type { RunSpec } from './benchmark-run.ts';
import { fieldAt, type Path, type Problem, problemAt } from './parse.ts';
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
    { path: ['stack', 'spark', 'conf'], conf: pipeline?.stack.spark.conf },
    ...(pipeline?.queries ?? []).map(({ name, conf }) => ({ path: [`query ${name}: conf`], conf })),
    ...runs.flatMap(({ matrix: { conf, settings = [], setup = [], code = [] } }) => [
      { path: ['matrix', 'conf'], conf },
      ...settings.map(({ name, conf }) => ({ path: [`settings ${name}: conf`], conf })),
      ...setup.map(({ name, conf }) => ({ path: [`setup ${name}: conf`], conf })),
      ...code.map(({ name, spark }) => ({ path: [`code ${name}: spark.conf`], conf: spark?.conf })),
    ]),
  ];
  return places.flatMap(({ path, conf = {} }) =>
    Object.keys(conf)
      .filter((key) => key.startsWith(PREFIX) && !OF_PLUGINS.test(key) && !known.includes(key))
      .map((key) => ({
        reason: 'UnknownSetting',
        message: `${fieldAt([...path, key])}: Spark 4.1 has no such setting${didYouMean(key, known)}`,
      })),
  );
}

const ENGINE_SETTINGS =
  /^spark\.(master|authenticate(\.secret.*)?|submit\.deployMode|cores\.max|driver\.(host|bindAddress|memory)|executor\.(instances|cores|memory|memoryOverhead)|eventLog\.(enabled|dir)|hadoop\.fs\.defaultFS|(dynamicAllocation|kubernetes)\..*)$/;

export function checkConf(path: Path, conf: object | undefined): Problem[] {
  return Object.keys(conf ?? {})
    .filter((key) => ENGINE_SETTINGS.test(key))
    .map((key) =>
      problemAt(
        [...path, key],
        `Stagewatch sets ${key} itself, from stack.spark and the run's setups`,
      ),
    );
}

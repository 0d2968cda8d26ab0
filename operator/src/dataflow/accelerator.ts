/** Spark's settings for Comet. */
import type { SparkApplication } from '../api/plan.ts';
import type { Accelerator, SparkSpec } from '../api/stack.ts';

export const COMET_PLUGIN = 'org.apache.spark.CometPlugin';

export interface CometSite {
  jar: string;
  /** The process that runs the tasks. */
  role: 'driver' | 'executor';
  heapMi: number;
}

/**
 * What goes on top of `conf`. Comet works outside the heap, so it gets half of what the heap would
 * have had. A side without it gets its jar too, or only that side would have the class-data archive.
 */
export function cometConf(
  conf: Record<string, string>,
  accelerator: Accelerator | undefined,
  { jar, role, heapMi }: CometSite,
): Record<string, string> {
  const added = (key: string, item: string, separator: string) => ({
    [key]: [conf[key], item].filter(Boolean).join(separator),
  });
  const half = `${Math.floor(heapMi / 2)}m`;
  return {
    ...added('spark.driver.extraClassPath', jar, ':'),
    ...added(`spark.${role}.extraClassPath`, jar, ':'),
    ...(accelerator === 'comet' && {
      ...added('spark.plugins', COMET_PLUGIN, ','),
      'spark.shuffle.manager': 'org.apache.spark.sql.comet.execution.shuffle.CometShuffleManager',
      'spark.memory.offHeap.enabled': 'true',
      'spark.memory.offHeap.size': half,
      [`spark.${role}.memory`]: half,
    }),
  };
}

/** Without a jar, no setup of the run asks for Comet. */
export function accelerated(
  application: SparkApplication,
  { accelerator }: SparkSpec,
  jar: string | undefined,
): SparkApplication {
  if (!jar) return application;
  const { conf, executors } = application;
  const role = executors > 0 ? 'executor' : 'driver';
  const heapMi = Number.parseInt(conf[`spark.${role}.memory`] ?? '');
  return {
    ...application,
    conf: { ...conf, ...cometConf(conf, accelerator, { jar, role, heapMi }) },
  };
}

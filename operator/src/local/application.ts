/** A Spark cluster's shape as one JVM, and what is lost that way. */
import { join } from 'node:path';
import type { Problem } from '../api/parse.ts';
import type { SparkApplication } from '../api/plan.ts';
import type { SparkSpec } from '../api/stack.ts';
import type { Warning } from '../api/status.ts';
import { type SparkAccess, userConf } from '../dataflow/spark-conf.ts';
import type { Experiment, Setup } from '../experiment/design/cell.ts';
import { cache } from '../toolchain/paths.js';
import { pinnedVersion } from '../toolchain/python.ts';
import { canonicalJson } from '../util/json.ts';
import { toMebibytes } from '../util/units.ts';

export const IVY_FOLDER = join(cache, 'ivy');

export function localApplication(
  name: string,
  spark: SparkSpec,
  access: SparkAccess,
): SparkApplication {
  const heapMi = Math.max(
    toMebibytes(spark.driver.memory),
    spark.workers * toMebibytes(spark.memory),
  );
  return {
    name,
    executors: 0,
    sparkVersion: spark.sparkVersion,
    startTimeoutSeconds: 0,
    conf: {
      'spark.ui.enabled': 'false',
      'spark.jars.ivy': IVY_FOLDER,
      ...userConf(spark, access),
      'spark.master': `local[${spark.workers * spark.cores}]`,
      'spark.driver.host': '127.0.0.1',
      'spark.driver.bindAddress': '127.0.0.1',
      'spark.driver.memory': `${heapMi}m`,
    },
  };
}

/** Setups that were meant to differ, and here would not. */
export function alikeSetups({ setups }: Experiment): Problem[] {
  const access = { externals: [], fileSystem: '', jars: [] };
  const locally = ({ spark }: Setup) => {
    const { conf, sparkVersion = pinnedVersion('pyspark') } = localApplication('', spark, access);
    return canonicalJson([conf, sparkVersion, spark.pip ?? [], spark.accelerator ?? 'none']);
  };
  return [...Map.groupBy(setups, locally).values()].flatMap(([first, ...others]) => {
    const other = others.find(({ spark }) => canonicalJson(spark) !== canonicalJson(first?.spark));
    if (!first || !other) return [];
    const message =
      `with --local, ${first.name} and ${other.name} would run alike, on one PySpark ` +
      'with the same threads, heap, packages and conf; give each its sparkVersion, or compare them on a cluster';
    return { path: ['spec', 'matrix'], message };
  });
}

const ONE_JVM =
  'there is one JVM, with a thread for each core of each worker and their heaps added up';

const OTHER_MEANINGS: Record<string, string> = {
  workers: `${ONE_JVM}, so this axis varies threads and heap, not executors`,
  setup: `${ONE_JVM}, so setups differ only in those totals, in conf and in their versions`,
  join: 'neither a broadcast nor a shuffle crosses a network',
  layout: 'the shuffle that a layout saves crosses no network',
  format: "files come from this machine's disk or page cache, not from HDFS",
  cache:
    'the cache shares its heap with the driver, and competes with the page cache, not with HDFS',
};

function localWarning(message: string): Warning {
  return { reason: 'LocalMode', message };
}

export function axisWarnings({ axes }: Experiment): Warning[] {
  return axes.flatMap(({ name, values }) => {
    const meaning = OTHER_MEANINGS[name];
    return meaning && values.length > 1
      ? localWarning(`Axis ${name}: with --local, ${meaning}.`)
      : [];
  });
}

export function settingWarnings(shapes: SparkSpec[]): Warning[] {
  const isSet: Record<string, (spark: SparkSpec) => unknown> = {
    image: ({ image }) => image,
    mode: ({ mode }) => mode !== 'standalone',
    envFrom: ({ envFrom }) => envFrom?.length,
    cpuLimit: ({ cpuLimit }) => cpuLimit,
    serviceAccountName: ({ serviceAccountName }) => serviceAccountName,
    scratch: ({ scratch }) => scratch,
    spread: ({ spread }) => spread,
  };
  const ignored = Object.entries(isSet).flatMap(([field, holds]) =>
    shapes.some(holds) ? field : [],
  );
  return ignored.length > 0
    ? [localWarning(`--local ignores Spark's ${ignored.join(', ')}, and runs its own PySpark.`)]
    : [];
}

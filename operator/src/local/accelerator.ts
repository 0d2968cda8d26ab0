/** Comet, in the one JVM of local mode. */
import type { SparkApplication } from '../api/plan.ts';
import type { SparkSpec } from '../api/stack.ts';
import { mavenJar } from '../toolchain/java.ts';
import { UsageError } from '../util/errors.ts';

const COMET = ['org.apache.datafusion', 'comet-spark-spark4.1_2.13', '1.2.0'] as const;

/** Undefined unless a setup asks for Comet. */
export async function cometJarFor(shapes: SparkSpec[]): Promise<string | undefined> {
  const asking = shapes.filter(({ accelerator }) => accelerator === 'comet');
  if (asking.length === 0) return undefined;
  if (
    process.platform !== 'linux' ||
    asking.some(({ sparkVersion = '4.1.' }) => !sparkVersion.startsWith('4.1.'))
  )
    throw new UsageError('accelerator: Stagewatch has Comet only for Spark 4.1 on Linux');
  return mavenJar(...COMET);
}

/**
 * Comet works outside the heap, so it gets half of what the heap would have had. Setups without it
 * get its jar too, since a class path of their own would give only them the class-data archive.
 */
export function accelerated(
  application: SparkApplication,
  { accelerator }: SparkSpec,
  jar: string | undefined,
): SparkApplication {
  if (!jar) return application;
  const { conf } = application;
  const added = (key: string, item: string, separator: string) => ({
    [key]: [conf[key], item].filter(Boolean).join(separator),
  });
  const half = `${Math.floor(Number.parseInt(conf['spark.driver.memory'] ?? '') / 2)}m`;
  const comet = accelerator === 'comet' && {
    ...added('spark.plugins', 'org.apache.spark.CometPlugin', ','),
    'spark.shuffle.manager': 'org.apache.spark.sql.comet.execution.shuffle.CometShuffleManager',
    'spark.memory.offHeap.enabled': 'true',
    'spark.memory.offHeap.size': half,
    'spark.driver.memory': half,
  };
  return {
    ...application,
    conf: { ...conf, ...added('spark.driver.extraClassPath', jar, ':'), ...comet },
  };
}

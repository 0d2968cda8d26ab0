/** Comet's jar, for local mode. images/spark/Dockerfile has the same. */
import type { SparkSpec } from '../api/stack.ts';
import { mavenJar } from '../toolchain/java.ts';
import { UsageError } from '../util/errors.ts';

const COMET = ['org.apache.datafusion', 'comet-spark-spark4.1_2.13', '1.2.0'] as const;

/** Undefined unless a setup asks for Comet. */
export async function cometJarFor(
  shapes: Pick<SparkSpec, 'accelerator' | 'sparkVersion'>[],
): Promise<string | undefined> {
  const asking = shapes.filter(({ accelerator }) => accelerator === 'comet');
  if (asking.length === 0) return undefined;
  if (
    process.platform !== 'linux' ||
    asking.some(({ sparkVersion = '4.1.' }) => !sparkVersion.startsWith('4.1.'))
  )
    throw new UsageError('accelerator: Stagewatch has Comet only for Spark 4.1 on Linux');
  return mavenJar(...COMET);
}

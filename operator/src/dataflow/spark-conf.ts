/** Spark's settings that are the same on a cluster and on one machine. */
import { asUri } from '../api/layout.ts';
import type { SparkApplication } from '../api/plan.ts';
import type { ExternalSource } from '../api/source.ts';
import type { SparkSpec } from '../api/stack.ts';
import { s3Conf } from './s3.ts';
import { formatsToBring } from './table-formats.ts';

const LATE_OPTIMIZING = [
  '-XX:Tier4InvocationThreshold=100000',
  '-XX:Tier4MinInvocationThreshold=25000',
  '-XX:Tier4CompileThreshold=300000',
  '-XX:Tier4BackEdgeThreshold=800000',
  // Spark's generated code for a wide row can pass the size above which nothing is compiled.
  '-XX:-DontCompileHugeMethods',
].join(' ');

/**
 * For a Pipeline's stages, and never for a fork. It keeps the optimizing compiler for the code that
 * reads rows; at its defaults, it takes most of a short application's processor time.
 */
export function forStage(application: SparkApplication): SparkApplication {
  const defaults = {
    'spark.driver.defaultJavaOptions': LATE_OPTIMIZING,
    'spark.executor.defaultJavaOptions': LATE_OPTIMIZING,
  };
  return { ...application, conf: { ...defaults, ...application.conf } };
}

/** What the place where Spark runs adds to its settings. */
export interface SparkAccess {
  externals: ExternalSource[];
  /** The URI of the storage. */
  fileSystem: string;
  jars: string[];
}

/** The user's settings and jars, over what their sources need, with the engine's own jars added. */
export function userConf(
  { conf = {}, jars = [] }: SparkSpec,
  { externals, fileSystem, jars: ownJars }: SparkAccess,
): Record<string, string> {
  const { urls = [], coordinates = [] } = Object.groupBy(jars, (jar) =>
    jar.includes('/') ? 'urls' : 'coordinates',
  );
  const listed = (key: string, items: string[]): Record<string, string> =>
    items.length > 0 ? { [key]: [conf[key], ...items].filter(Boolean).join(',') } : {};
  const formats = formatsToBring(externals, conf);
  return {
    ...s3Conf(externals),
    ...Object.fromEntries(formats.flatMap((format) => Object.entries(format.conf))),
    ...conf,
    ...listed('spark.jars', [...urls.map((url) => asUri(url, fileSystem)), ...ownJars]),
    ...listed('spark.jars.packages', [...coordinates, ...formats.map((format) => format.package)]),
    ...listed(
      'spark.sql.extensions',
      formats.map(({ extension }) => extension),
    ),
  };
}

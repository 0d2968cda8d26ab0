/** The flags of spark-submit that stand for a setting. */
import { type Conf, confIn, type Job } from './job.ts';

export const SETTING_OF_FLAG: Record<string, string> = {
  '--num-executors': 'spark.executor.instances',
  '--executor-cores': 'spark.executor.cores',
  '--executor-memory': 'spark.executor.memory',
  '--driver-memory': 'spark.driver.memory',
  '--driver-java-options': 'spark.driver.extraJavaOptions',
  '--driver-class-path': 'spark.driver.extraClassPath',
  '--driver-library-path': 'spark.driver.extraLibraryPath',
  '--repositories': 'spark.jars.repositories',
  '--exclude-packages': 'spark.jars.excludes',
  '--name': 'spark.app.name',
};

/** Those of --conf, and those that have a flag of their own. */
export function settingsOf({ options }: Job): Conf {
  const flagged = options.flatMap(([flag, value = '']) =>
    SETTING_OF_FLAG[flag] ? [[SETTING_OF_FLAG[flag], value] as const] : [],
  );
  return { ...confIn(options), ...Object.fromEntries(flagged) };
}

/** Spark's 4g is Kubernetes' 4Gi, and a bare number is in MiB. */
export function asQuantity(size: string | undefined): string | undefined {
  return size?.replace(
    /^(\d+)(?:([mgt])b?)?$/i,
    (_, count: string, unit: string | undefined) => `${count}${(unit ?? 'm').toUpperCase()}i`,
  );
}

/** A command line as a query's `submit`, and the Spark that it asks for. */
import type { Submit } from '../../api/submit.ts';
import { UsageError } from '../../util/errors.ts';
import { type CommandLine, confOf, valueOf } from './command-line.ts';
import type { Job } from './jobs.ts';

export interface Shape {
  workers?: number;
  cores?: number;
  memory?: string;
  memoryOverhead?: string;
  driver?: { memory?: string };
}

export const SETTINGS: Record<string, string> = {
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
const FIELDS = /^(-[cf]|--(conf|class|py-files|jars|files|archives|packages))$/;
/** These say where the line runs, and the operator has its own answer. */
const PLACE = /^(-v|--(master|deploy-mode|queue|verbose|supervise))$/;
const PLACE_SETTING = /^spark\.(master|submit\.deployMode|eventLog\..*|yarn\..*)$/;
const OF_SPARK_SQL = /^(-[dS]|--(hivevar|hiveconf|define|database|silent))$/;

/** Those of --conf, and those that have a flag of their own. */
export function settingsOf(line: CommandLine): Record<string, string> {
  const flagged = line.options.flatMap(([flag, value = '']) =>
    SETTINGS[flag] ? [[SETTINGS[flag], value] as const] : [],
  );
  return { ...confOf(line), ...Object.fromEntries(flagged) };
}

export function asSubmit({ name, line }: Job): { submit: Submit; shape: Shape } {
  const isOfSql = (flag: string) => line.isSql && OF_SPARK_SQL.test(flag);
  const [unknown] =
    line.options.find(
      ([flag]) => !(flag in SETTINGS || FIELDS.test(flag) || PLACE.test(flag) || isOfSql(flag)),
    ) ?? [];
  const [application = valueOf(line, '-f') ?? '', ...args] = line.application;
  if (unknown ?? line.isSql !== application.endsWith('.sql'))
    throw new UsageError(
      `command line ${name}: the operator cannot run it with ${unknown ?? application}; ` +
        'use --conf, a script, a jar or spark-sql -f FILE.sql, or run it with --local or --as-typed',
    );
  const settings = Object.entries(settingsOf(line));
  const {
    'spark.executor.instances': workers,
    'spark.executor.cores': cores,
    'spark.executor.memory': memory,
    'spark.executor.memoryOverhead': overhead,
    'spark.driver.memory': driver,
    ...conf
  } = Object.fromEntries(settings.filter(([key]) => !PLACE_SETTING.test(key)));
  const list = (flag: string) => valueOf(line, flag)?.split(',');
  const sqlOptions = line.options.filter(([flag]) => isOfSql(flag)).flat();
  return {
    submit: {
      application,
      mainClass: valueOf(line, '--class'),
      args: [...args, ...sqlOptions.filter((word) => word !== undefined)],
      conf,
      env: line.env,
      pyFiles: list('--py-files'),
      jars: list('--jars'),
      files: list('--files'),
      archives: list('--archives'),
      packages: list('--packages'),
    },
    shape: {
      workers: workers === undefined ? workers : Number(workers),
      cores: cores === undefined ? cores : Number(cores),
      memory: asQuantity(memory),
      memoryOverhead: asQuantity(overhead),
      driver: { memory: asQuantity(driver) },
    },
  };
}

/** Spark's 4g is Kubernetes' 4Gi, and a bare number is in MiB. */
export function asQuantity(size: string | undefined): string | undefined {
  return size?.replace(
    /^(\d+)(?:([mgt])b?)?$/i,
    (_, count: string, unit: string | undefined) => `${count}${(unit ?? 'm').toUpperCase()}i`,
  );
}

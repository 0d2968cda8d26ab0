/** A command line as a query's `submit`, and the Spark that it asks for. */
import { optionValue, optionWords } from '../../api/job.ts';
import { redactWords } from '../../api/redaction.ts';
import { asQuantity, SETTING_OF_FLAG, settingsOf } from '../../api/spark-flags.ts';
import type { Submit } from '../../api/submit.ts';
import { UsageError } from '../../util/errors.ts';
import type { Line } from './lines.ts';

export interface RequestedSpark {
  workers?: number;
  cores?: number;
  memory?: string;
  memoryOverhead?: string;
  driver?: { memory?: string };
}

const FIELDS = /^(-[cf]|--(conf|class|py-files|jars|files|archives|packages))$/;
/** These say where the line runs, and the operator has its own answer. */
const PLACE = /^(-v|--(master|deploy-mode|queue|verbose|supervise))$/;
const PLACE_SETTING = /^spark\.(master|submit\.deployMode|eventLog\..*|yarn\..*)$/;
const OF_SPARK_SQL = /^(-[dS]|--(hivevar|hiveconf|define|database|silent))$/;

export function asSubmit({ name, job }: Line): { submit: Submit; shape: RequestedSpark } {
  const isOfSql = (flag: string) => job.isSql && OF_SPARK_SQL.test(flag);
  const [unknown] =
    job.options.find(
      ([flag]) =>
        !(flag in SETTING_OF_FLAG || FIELDS.test(flag) || PLACE.test(flag) || isOfSql(flag)),
    ) ?? [];
  const [application = optionValue(job.options, '-f') ?? '', ...args] = job.application;
  if (unknown ?? job.isSql !== application.endsWith('.sql'))
    throw new UsageError(
      `command line ${name}: the operator cannot run it with ${redactWords([unknown ?? application]).join('')}; ` +
        'use --conf, a script, a jar or spark-sql -f FILE.sql, or run it with --local or --as-typed',
    );
  const settings = Object.entries(settingsOf(job));
  const {
    'spark.executor.instances': workers,
    'spark.executor.cores': cores,
    'spark.executor.memory': memory,
    'spark.executor.memoryOverhead': overhead,
    'spark.driver.memory': driver,
    ...conf
  } = Object.fromEntries(settings.filter(([key]) => !PLACE_SETTING.test(key)));
  const list = (flag: string) => optionValue(job.options, flag)?.split(',');
  const sqlOptions = job.options.filter(([flag]) => isOfSql(flag));
  return {
    submit: {
      application,
      mainClass: optionValue(job.options, '--class'),
      args: [...args, ...optionWords(sqlOptions)],
      conf,
      env: job.env,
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

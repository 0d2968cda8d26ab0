/** Launches a command line in its own folder: on a Spark that we fetch, or through the user's own. */
import { existsSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import {
  type Conf,
  confIn,
  confOptions,
  type Job,
  masterOf,
  type SubmitOption,
} from '../api/job.ts';
import { asQuantity, SETTING_OF_FLAG, settingsOf } from '../api/spark-flags.ts';
import type { SparkSpec } from '../api/stack.ts';
import { HADOOP_HOME_FOLDER } from '../api/submit-plan.ts';
import { cometConf } from '../dataflow/accelerator.ts';
import type { Launch, Launcher } from '../experiment/job/launcher.ts';
import { sparkPython } from '../toolchain/python.ts';
import { type LocalSpark, s3Jars, sparkHomeOf } from '../toolchain/spark.ts';
import { toMebibytes } from '../util/units.ts';
import { installed } from './environment.ts';

/** What both launchers need. */
export interface LineSite {
  /** The guard's jar. */
  guard: string;
  scratch?: string;
}

const METASTORE = 'spark.hadoop.javax.jdo.option.ConnectionURL';

export function hadoopFolderOf({ env }: Job): string | undefined {
  const { HADOOP_CONF_DIR, YARN_CONF_DIR } = { ...process.env, ...env };
  return HADOOP_CONF_DIR ?? YARN_CONF_DIR;
}

export function mayUseYarn(job: Job): boolean {
  return hadoopFolderOf(job) !== undefined && !masterOf(job)?.startsWith('local');
}

function launchOf(job: Job, { guard, scratch }: LineSite, env: NodeJS.ProcessEnv): Launch {
  return {
    ...job,
    env: { ...env, ...job.env },
    folder: job.folder ?? process.cwd(),
    scratch,
    mayUseYarn: false,
    setupConf: {},
    // YARN puts the jar into each container's folder. Elsewhere an executor fails for lack of it.
    guard: { driver: guard, executor: basename(guard) },
  };
}

/** The variables that the runner has for its own Spark give way to the user's again. */
export function asTypedLauncher(site: LineSite, runner: LocalSpark): Launcher {
  const names = [...Object.keys(runner.env), 'SPARK_LOCAL_IP'];
  const usersOwn = Object.fromEntries(names.map((name) => [name, process.env[name]]));
  return (job) => ({
    ...launchOf(job, site, usersOwn),
    scratch: site.scratch ?? (hadoopFolderOf(job) && HADOOP_HOME_FOLDER),
    mayUseYarn: mayUseYarn(job),
  });
}

/** Fetches the setup's Spark and packages. `comet` is its jar, if any setup of the run wants it. */
export async function localLauncher(
  site: LineSite,
  { sparkVersion, accelerator, pip = [] }: SparkSpec,
  { usesS3, comet }: { usesS3: boolean; comet?: string },
): Promise<Launcher> {
  const python = await sparkPython(sparkVersion);
  const home = sparkHomeOf(python);
  const packages = pip.length > 0 ? await installed(python, pip, {}) : undefined;
  const env = {
    SPARK_HOME: home,
    SPARK_DIST_CLASSPATH: usesS3 ? (await s3Jars(sparkVersion)).join(delimiter) : undefined,
    PYSPARK_PYTHON: process.env.PYSPARK_PYTHON ?? python,
    PYTHONPATH: [packages, process.env.PYTHONPATH].filter(Boolean).join(delimiter) || undefined,
    YARN_CONF_DIR: undefined,
  };
  return (job) => {
    const master = masterOf(job);
    const own = settingsOf(job);
    const heapMi = toMebibytes(asQuantity(own['spark.driver.memory']) ?? '1Gi');
    const ofComet = comet
      ? cometConf(own, accelerator, { jar: comet, role: 'driver', heapMi })
      : {};
    return {
      ...launchOf(job, site, env),
      program: join(home, 'bin', job.isSql ? 'spark-sql' : 'spark-submit'),
      options: [
        ...job.options,
        ['--master', master?.startsWith('local') ? master : 'local[*]'],
        ['--deploy-mode', 'client'],
        ...confOptions(trialMetastore(job)),
        ...overridingOptions(ofComet),
      ],
    };
  };
}

/** A flag outranks its setting, so a setting that has a flag is given by that. */
function overridingOptions(conf: Conf): SubmitOption[] {
  return Object.entries(conf).flatMap(([key, value]) => {
    const flag = Object.keys(SETTING_OF_FLAG).find((each) => SETTING_OF_FLAG[each] === key);
    return flag ? [[flag, value]] : confOptions({ [key]: value });
  });
}

/** Hive would make one in the working folder, and keep there the tables of one trial for the next. */
function trialMetastore({ options, folder = '.' }: Job): Conf {
  const hasOne = METASTORE in confIn(options) || existsSync(join(folder, 'metastore_db'));
  return hasOne ? {} : { [METASTORE]: 'jdbc:derby:memory:trial;create=true' };
}

/** How a command line is run: through the user's own Spark, or through one that we fetch. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Submission } from '../../api/fork-plan.ts';
import type { Accelerator } from '../../api/stack.ts';
import { cometConf } from '../../dataflow/accelerator.ts';
import { cometJarFor } from '../../local/accelerator.ts';
import { installed } from '../../local/environment.ts';
import { sparkPython } from '../../toolchain/python.ts';
import { type LocalSpark, s3Jars, sparkHomeOf } from '../../toolchain/spark.ts';
import { toMebibytes } from '../../util/units.ts';
import { asQuantity, SETTINGS, settingsOf } from './as-submit.ts';
import { confOf, masterOf, optionWords } from './command-line.ts';
import type { Job } from './jobs.ts';

export interface LocalNeeds {
  sparkVersion?: string;
  accelerator?: Accelerator;
  pip: string[];
  usesS3: boolean;
}

function submissionOf({ line, folder }: Job, program: string, env: NodeJS.ProcessEnv): Submission {
  const variables = Object.entries({ ...env, ...line.env });
  return {
    api: 'submit',
    command: [program, ...optionWords(line)],
    application: line.application,
    conf: confOf(line),
    env: Object.fromEntries(
      variables.flatMap(([name, is]) => (is === undefined ? [] : [[name, is]])),
    ),
    unset: variables.flatMap(([name, value]) => (value === undefined ? name : [])),
    folder,
    printsRows: line.isSql,
    mayUseYarn: false,
  };
}

/** The runner's own variables give way to the user's again. */
export function asTyped(job: Job, runner: LocalSpark): Submission {
  const names = [...Object.keys(runner.env), 'SPARK_LOCAL_IP'];
  const own = Object.fromEntries(names.map((name) => [name, process.env[name]]));
  const mayUseYarn =
    !masterOf(job.line)?.startsWith('local') && hadoopFolderOf([job]) !== undefined;
  return { ...submissionOf(job, job.line.program, own), mayUseYarn };
}

export function hadoopFolderOf([job]: Job[]): string | undefined {
  const { HADOOP_CONF_DIR, YARN_CONF_DIR } = { ...process.env, ...job?.line.env };
  return HADOOP_CONF_DIR ?? YARN_CONF_DIR;
}

export async function locally(
  job: Job,
  { sparkVersion, accelerator, pip, usesS3 }: LocalNeeds,
): Promise<Submission> {
  const python = await sparkPython(sparkVersion);
  const home = sparkHomeOf(python);
  const packages = pip.length > 0 ? await installed(python, pip, {}) : undefined;
  const submission = submissionOf(
    job,
    join(home, 'bin', job.line.isSql ? 'spark-sql' : 'spark-submit'),
    {
      SPARK_HOME: home,
      SPARK_DIST_CLASSPATH: usesS3 ? (await s3Jars(sparkVersion)).join(delimiter) : undefined,
      PYSPARK_PYTHON: process.env.PYSPARK_PYTHON ?? python,
      PYTHONPATH: [packages, process.env.PYTHONPATH].filter(Boolean).join(delimiter) || undefined,
      YARN_CONF_DIR: undefined,
    },
  );
  const master = masterOf(job.line);
  submission.command.push('--master', master?.startsWith('local') ? master : 'local[*]');
  submission.command.push('--deploy-mode', 'client', ...ownMetastore(job));
  const jar = accelerator && (await cometJarFor([{ accelerator: 'comet', sparkVersion }]));
  if (jar) submission.command.push(...cometOptions(job, accelerator, jar));
  return submission;
}

function cometOptions({ line }: Job, accelerator: Accelerator, jar: string): string[] {
  const given = settingsOf(line);
  const heapMi = toMebibytes(asQuantity(given['spark.driver.memory']) ?? '1Gi');
  return Object.entries(cometConf(given, accelerator, { jar, role: 'driver', heapMi })).flatMap(
    ([key, value]) => {
      // A flag outranks its setting, and the last of each counts.
      const flag = Object.keys(SETTINGS).find((each) => SETTINGS[each] === key);
      return flag ? [flag, value] : ['--conf', `${key}=${value}`];
    },
  );
}

/** Hive would make one in the working folder, and keep there the tables of one trial for the next. */
function ownMetastore({ line, folder }: Job): string[] {
  const key = 'spark.hadoop.javax.jdo.option.ConnectionURL';
  const hasOne = key in confOf(line) || existsSync(join(folder, 'metastore_db'));
  return hasOne ? [] : ['--conf', `${key}=jdbc:derby:memory:trial;create=true`];
}

/** How the Spark that checks the outputs of command lines reaches the files that they reach. */
import { type Conf, confIn, type Job, optionValue } from '../api/job.ts';
import { UsageError } from '../util/errors.ts';

/** Those that say which server has a bucket, and with which keys. Others may need the job's jars. */
const S3_ACCESS =
  /^spark\.hadoop\.fs\.s3a\.(bucket\..+\.)?(endpoint(\.region)?|path\.style\.access|connection\.ssl\.enabled|(access|secret)\.key|session\.token)$/;

/** `sharesScratch` says that scratch is on a file system that knows Hadoop's users. */
export function checkerAccess(jobs: Job[], sharesScratch: boolean): Conf {
  const [user, ...others] = new Set(jobs.map(hadoopUserOptions));
  if (others.length > 0 && sharesScratch)
    throw new UsageError(
      'the lines run as different Hadoop users, and one of them must own the scratch folder; ' +
        'give them the same --proxy-user, HADOOP_PROXY_USER and HADOOP_USER_NAME',
    );
  const settings = jobs.flatMap(({ options }) => Object.entries(confIn(options)));
  return {
    ...Object.fromEntries(settings.filter(([key]) => S3_ACCESS.test(key))),
    ...(user && others.length === 0 && { 'spark.driver.extraJavaOptions': user }),
  };
}

/** Hadoop takes these as variables too, but the job would inherit those from the runner. */
function hadoopUserOptions({ options, env }: Job): string {
  return Object.entries({
    HADOOP_USER_NAME: env.HADOOP_USER_NAME,
    HADOOP_PROXY_USER: optionValue(options, '--proxy-user') ?? env.HADOOP_PROXY_USER,
  })
    .flatMap(([name, value]) => (value ? JSON.stringify(`-D${name}=${value}`) : []))
    .join(' ');
}

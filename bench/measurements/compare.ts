/** What the sandbox, the guard and the event log add to one execution of a job. */
import { mkdir, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { runRecordSchema } from '../../operator/src/report/record.ts';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { plainSpark, s3Jars, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { Services } from '../../scripts/lib/services.ts';
import { S3_KEYS, serveS3 } from '../../scripts/servers/s3.ts';
import { nightlyJobTools } from '../../scripts/tools/nightly-job.ts';
import { geometricMean, type Line, ratioLine } from '../line.ts';
import { interleave, type Measurement, secondsOf } from '../measurement.ts';

const TARGET = { atMost: 1.03 };
const PARTITIONS = 10_000;
const SUMS = `
rides = spark.range(20_000_000).selectExpr("id % 5000 AS zone", "id % 7 AS day", "id % 87 AS fare")
rides.groupBy("zone", "day").sum("fare").write.partitionBy("day").parquet("out", "overwrite")`;
const LISTING = `
rides = spark.read.csv("s3a://lake/rides", "fare int")
rides.where("zone < 10").write.parquet("out", "overwrite")`;

interface Job {
  code: string;
  options?: string[];
  env?: NodeJS.ProcessEnv;
}

async function compared(cwd: string, { options = [], env }: Job) {
  const line = ['spark-submit', ...options, 'job.py'].join(' ');
  const flags = ['--local', '--forks=1', '--work-dir=work', '--output=json'];
  const cli = [process.execPath, join(checkout, 'scripts/stagewatch.js')] as const;
  const output = await capture([...cli, 'compare', line, line, ...flags], { cwd, env });
  const { cells = [], forks = [] } = runRecordSchema.parse(JSON.parse(output));
  return {
    trial: geometricMean(cells.map(({ seconds = NaN }) => seconds)),
    check: geometricMean(forks.map(({ verifySeconds }) => verifySeconds)),
  };
}

/** As hyperfine times it: the process alone, with no shell. */
async function plain(cwd: string, { options = [], env: own }: Job): Promise<number> {
  const spark = await plainSpark();
  const SPARK_HOME = sparkHomeOf(spark.python);
  const env = { ...spark.env, SPARK_HOME, SPARK_LOCAL_IP: '127.0.0.1', ...own };
  const command = [`${SPARK_HOME}/bin/spark-submit`, ...options, 'job.py'] as const;
  const once = () => secondsOf(() => capture(command, { cwd, env }));
  return geometricMean([await once(), await once()]);
}

async function againstAlone(name: string, job: Job, rounds: number): Promise<Line[]> {
  const { ours, alone } = await withScratchFolder(async (cwd) => {
    const start =
      'from pyspark.sql import SparkSession\nspark = SparkSession.builder.getOrCreate()';
    await writeFile(join(cwd, 'job.py'), `${start}${job.code}\nspark.stop()\n`);
    return interleave(rounds, { ours: () => compared(cwd, job), alone: () => plain(cwd, job) });
  });
  const of = (figure: 'trial' | 'check') => ours.map((round) => round[figure]);
  return [
    ratioLine(`${name} under compare over the same line alone`, of('trial'), alone, TARGET),
    ratioLine("Its output's first check over that line", of('check'), alone),
  ];
}

export const compare: Measurement = {
  needsCluster: false,
  rounds: 10,
  quickRounds: 1,
  fetchTools: () => Promise.all([plainSpark(), guardJar()]),
  run: (rounds) => againstAlone('An execution', { code: SUMS }, rounds),
};

export const listing: Measurement = {
  needsCluster: false,
  rounds: 4,
  fetchTools: () => Promise.all([plainSpark(), guardJar(), nightlyJobTools()]),
  run: (rounds) =>
    withScratchFolder(async (folder) => {
      const buckets = join(folder, 'buckets');
      for (let zone = 0; zone < PARTITIONS; zone++) {
        await mkdir(join(buckets, `lake/rides/zone=${zone}`), { recursive: true });
        await writeFile(join(buckets, `lake/rides/zone=${zone}/part.csv`), '7\n');
      }
      const services = new Services(folder);
      try {
        const { endpoint } = await serveS3(services, { folder, buckets, host: '127.0.0.1' });
        const options = [`endpoint=${endpoint}`, 'path.style.access=true'].map(
          (setting) => `--conf=spark.hadoop.fs.s3a.${setting}`,
        );
        const env = { ...S3_KEYS, SPARK_DIST_CLASSPATH: (await s3Jars()).join(delimiter) };
        return await againstAlone('A listing of S3', { code: LISTING, options, env }, rounds);
      } finally {
        await services.kill();
      }
    }),
};

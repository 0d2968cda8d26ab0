/** What the guard and the event log add to one execution of a job. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runRecordSchema } from '../../operator/src/report/record.ts';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { geometricMean, ratioLine } from '../line.ts';
import { interleave, type Measurement, secondsOf } from '../measurement.ts';

const JOB = `
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
rides = spark.range(20_000_000).selectExpr("id % 5000 AS zone", "id % 7 AS day", "id % 87 AS fare")
rides.groupBy("zone", "day").sum("fare").write.partitionBy("day").parquet("out", "overwrite")
spark.stop()
`;
const LINE = 'spark-submit job.py';

async function compared(cwd: string) {
  const flags = ['--local', '--writes=out', '--forks=1', '--work-dir=work', '--output=json'];
  const cli = join(checkout, 'scripts/stagewatch.js');
  const output = await capture([process.execPath, cli, 'compare', LINE, LINE, ...flags], { cwd });
  const { cells = [], forks = [] } = runRecordSchema.parse(JSON.parse(output));
  return {
    trial: geometricMean(cells.map(({ seconds = NaN }) => seconds)),
    check: geometricMean(forks.map(({ verifySeconds }) => verifySeconds)),
  };
}

/** As hyperfine times it: the process alone, with no shell. */
async function plain(cwd: string): Promise<number> {
  const { python, env } = await localSpark();
  const SPARK_HOME = sparkHomeOf(python);
  const options = { cwd, env: { ...env, SPARK_HOME, SPARK_LOCAL_IP: '127.0.0.1' } };
  const once = () =>
    secondsOf(() => capture([`${SPARK_HOME}/bin/spark-submit`, 'job.py'], options));
  return geometricMean([await once(), await once()]);
}

export const compare: Measurement = {
  needsCluster: false,
  rounds: 4,
  quickRounds: 1,
  fetchTools: () => Promise.all([localSpark(), guardJar()]),
  async run(rounds) {
    const { ours, alone } = await withScratchFolder(async (cwd) => {
      await writeFile(join(cwd, 'job.py'), JOB);
      return interleave(rounds, { ours: () => compared(cwd), alone: () => plain(cwd) });
    });
    const of = (figure: 'trial' | 'check') => ours.map((round) => round[figure]);
    return [
      ratioLine('An execution under compare over the same line alone', of('trial'), alone, {
        atMost: 1.05,
      }),
      ratioLine("Its output's first check over that line", of('check'), alone),
    ];
  },
};

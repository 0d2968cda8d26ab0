/** What a newcomer waits for: `run --local` of a file so small that all of its time is overhead. */
import { deepStrictEqual } from 'node:assert';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { runRecordSchema } from '../../operator/src/report/record.ts';
import { sum } from '../../operator/src/util/sum.ts';
import { ratioLine, secondsLine } from '../line.ts';
import { interleave, type Measurement, secondsOf } from '../measurement.ts';
import { cli, localPlan, stageSeconds } from '../study.ts';

const ROWS = 1000;
const SQL = 'SELECT zone, sum(fare) AS fares FROM rides GROUP BY zone ORDER BY zone';
const STAGES = ['ingest', 'preprocess', 'query'];

const outputSchema = runRecordSchema.and(
  z.object({ results: z.object({ query: z.array(z.unknown()) }) }),
);

async function measure(folder: string, rounds: number) {
  const [csv, sql] = [join(folder, 'rides.csv'), join(folder, 'query.sql')];
  const [study, work] = [join(folder, 'study'), join(folder, 'work')];
  const rides = Array.from({ length: ROWS }, (_, at) => `${at},Zone ${at % 11},${3 + (at % 47)}\n`);
  await writeFile(csv, `ride,zone,fare\n${rides.join('')}`);
  await writeFile(sql, SQL);
  await cli('init', csv, study, '--sql', sql);

  let answer: unknown;
  const ours = async () => {
    await rm(work, { recursive: true, force: true });
    const start = performance.now();
    const output = outputSchema.parse(await cli('run', study, '--local', '--work-dir', work));
    answer = output.results.query;
    return { seconds: (performance.now() - start) / 1000, stages: stageSeconds(output) };
  };
  const byHand = async () => {
    const [{ python, env }, { spark }] = [await localSpark(), await localPlan(work)];
    // The same JVM options, but none of the jars that only the stages need.
    const conf = JSON.stringify({ ...spark.conf, 'spark.jars': undefined });
    const script = join(checkout, 'bench/baselines/query_csv.py');
    return secondsOf(async () => {
      const printed = await capture([python, script, conf, csv, SQL], { cwd: folder, env });
      deepStrictEqual(JSON.parse(printed), answer);
    });
  };
  return interleave(rounds, { ours, byHand });
}

export const small: Measurement = {
  needsCluster: false,
  rounds: 5,
  quickRounds: 3,
  fetchTools: localSpark,
  async run(rounds) {
    const { ours, byHand } = await withScratchFolder((folder) => measure(folder, rounds));
    const totals = ours.map(({ seconds }) => seconds);
    return [
      ratioLine(`run --local of ${ROWS} rows over a plain script`, totals, byHand, { atMost: 1.5 }),
      ...STAGES.map((stage) =>
        secondsLine(`Its ${stage}`, ours, (run) => run.stages[stage] ?? NaN),
      ),
      secondsLine(
        'The rest',
        ours,
        (run) => run.seconds - sum(STAGES.map((stage) => run.stages[stage] ?? NaN)),
      ),
      secondsLine('The script', byHand, (seconds) => seconds),
    ];
  },
};

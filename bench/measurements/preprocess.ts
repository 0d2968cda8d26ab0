/** In local mode, where the stage and the script read the very same ingested files. */
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { HDFS_ROOT } from '../../operator/src/api/layout.ts';
import type { PreprocessPlan } from '../../operator/src/api/plan.ts';
import { step } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { ratioLine } from '../line.ts';
import { interleave, type Measurement, secondsOf } from '../measurement.ts';
import { localPlan, stagewatch, withStudyCopy } from '../study.ts';

const ROWS = 3_000_000;

const outputSchema = z.object({ rows: z.number() });

async function measure(study: string, rounds: number) {
  const work = join(study, '../work');
  const pipeline = await readFile(join(study, 'pipeline.yaml'), 'utf8');
  const runThrough = async (stage: string) => {
    await writeFile(join(study, 'pipeline.yaml'), `${pipeline}  runThrough: ${stage}\n`);
    return stagewatch('run', study, '--local', '--work-dir', work, '--rows', `disks=${ROWS}`);
  };
  await step('Generating and ingesting', () => runThrough('ingest'));

  let kept: number | undefined;
  const ours = async () => {
    await rm(join(work, HDFS_ROOT, 'clean'), { recursive: true, force: true });
    return secondsOf(async () => {
      kept = (await runThrough('preprocess')).datasets?.disks?.kept;
    });
  };
  const byHand = async () => {
    const plan = await localPlan(work);
    return secondsOf(async () => {
      const rows = await cleanByHand(plan, work);
      if (rows !== kept)
        throw new Error(`The script kept ${rows} rows, the stage ${String(kept)}.`);
    });
  };
  return interleave(rounds, { ours, byHand });
}

/** The script has the stage's class-data archive and compiler settings. */
async function cleanByHand(plan: PreprocessPlan, work: string): Promise<number> {
  const { python, env } = await localSpark();
  const script = join(checkout, 'bench/baselines/preprocess_by_hand.py');
  const folders = [join(work, plan.datasets[0]?.input ?? ''), join(work, 'by-hand')];
  const command = [python, script, JSON.stringify(plan.spark.conf), ...folders] as const;
  const printed = await capture(command, { cwd: work, env });
  return outputSchema.parse(JSON.parse(printed)).rows;
}

export const preprocess: Measurement = {
  needsCluster: false,
  rounds: 3,
  quickRounds: 1,
  fetchTools: localSpark,
  async run(rounds) {
    const { ours, byHand } = await withStudyCopy((study) => measure(study, rounds));
    return [ratioLine('Preprocessing over a plain script', ours, byHand, { atMost: 1.2 })];
  },
};

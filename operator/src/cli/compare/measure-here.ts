/** `compare` with `--local` or `--as-typed`, where this machine launches each trial. */
import type { RunSpec } from '../../api/benchmark-run.ts';
import { acceleratorSchema } from '../../api/stack.ts';
import type { Write } from '../../api/submit.ts';
import { combinations } from '../../experiment/design/axes.ts';
import type { Axis } from '../../experiment/design/cell.ts';
import { outputsOf } from '../../experiment/design/job-orders.ts';
import { type JobRun, withJobWorkload } from '../../local/job-workload.ts';
import { LocalMeasurement, type MeasuredRun } from '../../local/measurement.ts';
import { inWorkFolder, type LocalOptions, type LocalRuntime } from '../../local/runtime.ts';
import { recordOf, type RunRecord, samplesOf } from '../../report/record.ts';
import { plainSpark, s3Jars } from '../../toolchain/spark.ts';
import { shortHash } from '../../util/names.ts';
import { commitOf } from '../study/git-ref.ts';
import { ACCELERATOR_AXIS, SPARK_AXIS } from '../study/vary.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { confOf } from './command-line.ts';
import { JOB_QUERY } from './design.ts';
import { checkMasters, type Job } from './jobs.ts';
import { asTyped, hadoopFolderOf, locally } from './submissions.ts';

export interface HereFlags extends LocalOptions {
  asTyped?: boolean;
  scratch?: string;
  pip?: string[];
}

export interface Comparison {
  jobs: Job[];
  axes: Axis[];
  spec: RunSpec;
  writes: Write[];
}

const INTERRUPTED = {
  stage: 'cli',
  reason: 'Interrupted',
  message: 'interrupted; the job is being stopped',
} as const;

export async function measureHere(
  comparison: Comparison,
  flags: HereFlags,
  terminal: Terminal,
  outcomeOf: (record: RunRecord) => Outcome,
): Promise<Outcome> {
  const { jobs, axes, spec, writes } = comparison;
  const { scratch, workDir } = flags;
  if (flags.asTyped) checkMasters(jobs, scratch);
  const commit = await commitOf('.');
  const conclude = ({ status, forks }: MeasuredRun): Outcome => {
    const samples = forks.flatMap((fork) => samplesOf(fork, fork.result));
    return outcomeOf(recordOf(status, { spec, commit, samples }));
  };
  const name = `compare-${shortHash(process.cwd())}`;
  // The jobs start as they would alone, so only the one check would gain from a class archive.
  return inWorkFolder({ name, workDir, spark: plainSpark }, async (runtime) => {
    if (scratch?.startsWith('s3a:')) runtime.jars.push(...(await s3Jars()));
    const run = {
      query: JOB_QUERY,
      spec,
      axes,
      cells: await cellsOf(comparison, flags, runtime),
      outputs: { ...outputsOf(writes), scratch },
      access: accessOf(jobs, flags),
    };
    return withJobWorkload(runtime, run, async (workload) => {
      const measurement = await LocalMeasurement.open(runtime, workload);
      terminal.onInterrupt = () => Promise.resolve(conclude(measurement.soFar(INTERRUPTED)));
      return conclude(await measurement.measure(terminal));
    });
  });
}

async function cellsOf(
  { jobs, axes, writes }: Comparison,
  { asTyped: isAsTyped, pip = [], scratch }: HereFlags,
  { spark }: LocalRuntime,
): Promise<JobRun['cells']> {
  const usesS3 = /\bs3a\b/.test(JSON.stringify([jobs, writes, scratch]));
  const cells: JobRun['cells'] = [];
  for (const chosen of combinations(axes)) {
    const accelerator = acceleratorSchema.optional().parse(chosen[ACCELERATOR_AXIS]);
    for (const job of jobs.filter(({ name }) => name === (chosen.variant ?? name))) {
      const form = isAsTyped
        ? asTyped(job, spark)
        : await locally(job, { sparkVersion: chosen[SPARK_AXIS], accelerator, pip, usesS3 });
      cells.push({ axes: chosen, form });
    }
  }
  return cells;
}

function accessOf(jobs: Job[], flags: HereFlags): JobRun['access'] {
  const folder = flags.asTyped && hadoopFolderOf(jobs);
  const settings = jobs.flatMap(({ line }) => Object.entries(confOf(line)));
  return {
    env: folder ? [{ name: 'HADOOP_CONF_DIR', value: folder }] : [],
    conf: Object.fromEntries(
      settings.filter(([key]) => flags.scratch && key.startsWith('spark.hadoop.fs.')),
    ),
  };
}

/** `compare`: command lines as they stand. */
import { combinations } from '../../experiment/design/axes.ts';
import type { Axis } from '../../experiment/design/cell.ts';
import { type JobRun, withJobWorkload } from '../../local/job-workload.ts';
import { LocalMeasurement, type MeasuredRun } from '../../local/measurement.ts';
import { inWorkFolder, type LocalOptions, type LocalRuntime } from '../../local/runtime.ts';
import { recordOf, samplesOf } from '../../report/record.ts';
import { s3Jars } from '../../toolchain/spark.ts';
import { UsageError } from '../../util/errors.ts';
import { shortHash } from '../../util/names.ts';
import { confOf } from '../compare/command-line.ts';
import {
  asFlags,
  axesOfJobs,
  type DesignFlags,
  SPARK_AXIS,
  specOfJobs,
} from '../compare/design.ts';
import { checkMasters, type Job, jobsOf, sidesOf } from '../compare/jobs.ts';
import { hidingSecretsOf, shownLine } from '../compare/secrets.ts';
import { asTyped, fetchPackages, hadoopFolderOf, locally } from '../compare/submissions.ts';
import { atRevision } from '../study/git-ref.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { benchOutcome } from './outcomes.ts';

export interface CompareOptions extends DesignFlags, LocalOptions {
  local?: boolean;
  name?: string[];
  writes?: string[];
  ignoreOutput?: string[];
  scratch?: string;
  pip?: string[];
}

const CAUTION =
  'Declared outputs go to empty scratch, and other writes through Hadoop are refused.\n' +
  'JDBC, Kafka, table services and plain Python or Java I/O cannot be stopped: use read-only credentials.';
const INTERRUPTED = {
  stage: 'cli',
  reason: 'Interrupted',
  message: 'interrupted; the job is being stopped',
} as const;

export async function compare(
  lines: string[],
  options: CompareOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (!options.local && !options.asTyped)
    throw new UsageError(
      'add --local to run on this machine, or --as-typed to use your own spark-submit',
    );
  const jobs = jobsOf(lines, options.name);
  const [{ againstRef }, [only, other]] = [options, jobs];
  if (againstRef === undefined) return measure(jobs, options, terminal);
  if (!only || other) throw new UsageError('--against-ref takes one command line');
  return atRevision(againstRef, only.folder, async (revision) => {
    const sides = sidesOf(only, againstRef, revision);
    await revision.linkUntracked();
    return measure(sides, options, terminal);
  });
}

async function measure(jobs: Job[], options: CompareOptions, terminal: Terminal): Promise<Outcome> {
  const axes = axesOfJobs(jobs, options);
  const spec = specOfJobs(axes, options);
  const outputs = outputsOf(options);
  if (options.asTyped) checkMasters(jobs, options.scratch);
  const hide = hidingSecretsOf(jobs.map(({ line }) => line));
  const commands = Object.fromEntries(jobs.map(({ name, line }) => [name, shownLine(line)]));
  const outcomeOf = ({ status, forks }: MeasuredRun): Outcome => {
    const samples = forks.flatMap((fork) => samplesOf(fork, fork.result));
    const { failure, mismatches } = status;
    const told = <T extends { message: string }>(each: T) => ({
      ...each,
      message: hide(asFlags(each.message)),
    });
    const shown = {
      ...status,
      failure: failure && { ...told(failure), logTail: failure.logTail && hide(failure.logTail) },
      mismatches: mismatches?.map(told),
    };
    return benchOutcome({ ...recordOf(shown, { spec, samples }), commands });
  };

  terminal.note(CAUTION);
  const name = `compare-${shortHash(process.cwd())}`;
  return inWorkFolder({ name, workDir: options.workDir }, async (runtime) => {
    const cells = await cellsOf(jobs, axes, options, runtime);
    if (options.scratch?.startsWith('s3a:')) runtime.jars.push(...(await s3Jars()));
    const run = { spec, axes, cells, outputs, access: accessOf(jobs, options) };
    return withJobWorkload(runtime, run, async (workload) => {
      const measurement = await LocalMeasurement.open(runtime, workload);
      terminal.onInterrupt = () => Promise.resolve(outcomeOf(measurement.soFar(INTERRUPTED)));
      return outcomeOf(await measurement.measure(terminal));
    });
  });
}

function outputsOf({ writes = [], ignoreOutput = [], scratch }: CompareOptions): JobRun['outputs'] {
  const tidy = (paths: string[]) => [
    ...new Set(paths.map((path) => path.replace(/(?<=[^/:])\/+$/, ''))),
  ];
  const unfit = [...writes, ...ignoreOutput].find((path) => /^$|[\n*]/.test(path));
  if (unfit !== undefined) throw new UsageError(`"${unfit}" is no output: name a folder or a file`);
  return { writes: tidy([...writes, ...ignoreOutput]), ignored: tidy(ignoreOutput), scratch };
}

async function cellsOf(
  jobs: Job[],
  axes: Axis[],
  { asTyped: isAsTyped, pip = [], writes = [], scratch }: CompareOptions,
  { spark }: LocalRuntime,
): Promise<JobRun['cells']> {
  const usesS3 = /\bs3a\b/.test(JSON.stringify([jobs, writes, scratch]));
  const cells: JobRun['cells'] = [];
  const fetched = new Set<string>();
  for (const chosen of combinations(axes)) {
    const sparkVersion = chosen[SPARK_AXIS];
    for (const job of jobs.filter(({ name }) => name === (chosen.variant ?? name))) {
      const form = isAsTyped
        ? asTyped(job, spark)
        : await locally(job, { sparkVersion, pip, usesS3 });
      const key = JSON.stringify([job.name, sparkVersion]);
      if (!fetched.has(key)) await fetchPackages(job, form, spark);
      fetched.add(key);
      cells.push({ axes: chosen, form });
    }
  }
  return cells;
}

function accessOf(jobs: Job[], options: CompareOptions): JobRun['access'] {
  const folder = options.asTyped && hadoopFolderOf(jobs);
  const settings = jobs.flatMap(({ line }) => Object.entries(confOf(line)));
  return {
    env: folder ? [{ name: 'HADOOP_CONF_DIR', value: folder }] : [],
    conf: Object.fromEntries(
      settings.filter(([key]) => options.scratch && key.startsWith('spark.hadoop.fs.')),
    ),
  };
}

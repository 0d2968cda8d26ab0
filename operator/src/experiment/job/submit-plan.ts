/** The plan of a fork that is one execution of a job. */
import type { TaskPlan } from '../../api/task-plan.ts';
import type { SparkApplication } from '../../api/plan.ts';
import type { Write } from '../../api/submit.ts';
import { runnerValue, type SubmitPlan } from '../../api/submit-plan.ts';
import type { Design } from '../design/cell.ts';
import { planAnswerChecks, trialTimeoutSeconds } from '../design/fork-plan.ts';
import { watchedSettings } from '../design/job-settings.ts';
import type { Slot } from '../design/order.ts';
import type { RecordedFork } from '../forks.ts';
import { buildCommands } from './commands.ts';
import type { Launcher, Sandbox } from './launcher.ts';

/** What differs from place to place. */
export interface JobPlace {
  launcher: Launcher;
  sandbox: Sandbox;
  /** The application that compares the outputs. It must take nothing from the job. */
  checker: SparkApplication;
  /** The run's own folder in storage. */
  runFolder: string;
}

/** Undefined unless the slot's cell is a job. */
export function planSubmit(
  design: Design & { finished: RecordedFork[] },
  { cells: [cell] }: Slot,
  { launcher, sandbox, checker, runFolder }: JobPlace,
): TaskPlan<SubmitPlan> | undefined {
  if (!cell || !('job' in cell.form)) return undefined;
  const { spec, finished } = design;
  const { job } = cell.form;
  const launch = launcher(job, cell);
  const varied = { ...launch.setupConf, ...cell.conf };
  const { writes = [], allow = [], unguarded } = cell.query;
  const confinement = sandbox(launch, { writes: distinctUris(writes), allow });
  const { overlay } = confinement;
  const supervised = [...allow, ...(unguarded ? ['+unguarded'] : [])];
  // YARN's executors are outside the overlay, and must see the same files as their driver.
  const passing =
    overlay && !launch.mayUseYarn
      ? ['/']
      : [runnerValue('TEMPORARY'), ...(overlay ? [] : [runnerValue('FOLDER')])];
  return {
    stage: 'submit',
    spark: checker,
    cell: { id: cell.id, ...planAnswerChecks(design, cell, finished, runFolder) },
    commands: buildCommands(job, launch, confinement, { varied, supervised }),
    folder: launch.folder,
    checkout: job.checkout,
    overlay,
    guardArguments: [
      `scratch=${runnerValue('SCRATCH')}`,
      ...passing.map((folder) => `pass=${folder}`),
      ...supervised.map((word) => `supervise=${word}`),
    ],
    printsRows: job.isSql,
    mayUseYarn: launch.mayUseYarn,
    varied,
    watched: watchedSettings(design.experiment, cell),
    writes: distinctUris(writes),
    ignored: distinctUris(writes.filter(({ ignore }) => ignore)),
    scratch: launch.scratch,
    trialTimeoutSeconds: trialTimeoutSeconds(spec),
    onCellFailure: spec.onCellFailure,
    verify: spec.verify,
  };
}

function distinctUris(writes: Write[]): string[] {
  return [...new Set(writes.map(({ uri }) => uri.replace(/(?<=[^/:])\/+$/, '')))];
}

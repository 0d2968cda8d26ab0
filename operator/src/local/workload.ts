/** What a run measures on this machine, and how one of its forks is run. */
import { randomUUID } from 'node:crypto';
import { availableParallelism, cpus, hostname, machine, totalmem } from 'node:os';
import { join } from 'node:path';
import type { Environment, RunSpec } from '../api/benchmark-run.ts';
import type { Code } from '../api/code.ts';
import { type ForkResult, forkResultSchema } from '../api/report.ts';
import type { Snapshot } from '../api/run-storage.ts';
import type { SparkSpec } from '../api/stack.ts';
import type { Warning } from '../api/status.ts';
import { type Folders, planFork } from '../experiment/design/fork-plan.ts';
import { expand } from '../experiment/design/matrix.ts';
import type { Findings } from '../experiment/findings.ts';
import { planSubmit } from '../experiment/job/submit-plan.ts';
import type { DueFork } from '../experiment/next-fork.ts';
import { axisWarnings, settingWarnings } from './application.ts';
import { LOCAL_RUN_FOLDER } from './fork-journal.ts';
import { mayUseYarn } from './launchers.ts';
import { type LocalAttemptPlan, RunnerProcess, type TaskResult } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';
import { functionSandbox, type RunnerSandbox } from './sandbox/functions.ts';
import { chooseBarrier, trialSandbox } from './sandbox/trial.ts';
import { type LineOptions, type LocalSetup, setUpLines, setUpStacks } from './setups.ts';

/** Raise it when forks that were timed before a change may not be mixed with those after it. */
const TIMING_REVISION = '0.1.0';

type ForkTask = Pick<LocalAttemptPlan<ForkResult>, 'task' | 'deadlineSeconds' | 'onProgress'>;

export interface Workload extends Pick<Findings, 'spec' | 'snapshot' | 'experiment' | 'nodes'> {
  /** All that the timings depend on. A run that was cut short goes on if this is the same. */
  identity: unknown;
  warnings: Warning[];
  runFork(
    run: Omit<Findings, 'next'>,
    due: DueFork,
    task: ForkTask,
  ): Promise<TaskResult<ForkResult>>;
  stop(): Promise<void>;
}

export async function prepareWorkload(
  runtime: LocalRuntime,
  { spec, snapshot, codes }: { spec: RunSpec; snapshot: Snapshot; codes: Record<string, Code> },
  options: LineOptions,
): Promise<Workload> {
  const { pipeline, dataFingerprint } = snapshot;
  const { timeout, ...untimed } = spec;
  const experiment = expand(spec, pipeline, codes);
  const folders: Folders = { run: LOCAL_RUN_FOLDER, code: {} };
  for (const [name, files] of Object.entries(codes))
    folders.code[name] = await runtime.putFiles(files);
  const jobs = experiment.cells.flatMap(({ form }) => ('job' in form ? form.job : []));
  const areLines = jobs.some(({ folder }) => folder !== undefined);
  const study = { experiment, snapshot, jobs };
  const setups = await (areLines
    ? setUpLines(runtime, study, options)
    : setUpStacks(runtime, study, folders.code));
  const runners = new Runners();
  const unguarded = experiment.cells.every(
    ({ form, query }) => !('job' in form) || query.unguarded,
  );
  const { barrier, warnings = [] } =
    jobs.length > 0 ? await chooseBarrier(runtime, jobs, { ...options, unguarded }) : {};
  const hasQueries = jobs.length < experiment.cells.length;
  const forQueries = hasQueries ? await functionSandbox(runtime, Object.values(codes)) : undefined;
  if (!areLines)
    warnings.push(
      ...axisWarnings(experiment),
      ...settingWarnings(experiment.setups.map(({ spark }) => spark)),
    );
  return {
    spec,
    snapshot,
    experiment,
    nodes: options.asTyped && jobs.some(mayUseYarn) ? [] : [thisMachine()],
    // What a job reads is not known, so no earlier run's timings can be trusted to fit it.
    identity:
      jobs.length > 0
        ? randomUUID()
        : [TIMING_REVISION, thisMachine(), untimed, pipeline, dataFingerprint, codes],
    warnings,
    async runFork(run, due, task) {
      const { slot } = due;
      const setup = setups.get(slot.setup.name);
      if (!setup) throw new Error(`${slot.setup.name} is no setup of this run`);
      const { application, launcher } = setup;
      const view = `${task.task}/view`;
      const job =
        launcher &&
        planSubmit(run, slot, {
          launcher,
          sandbox: trialSandbox(barrier, await runtime.taskFolder(view), options),
          checker: application,
          runFolder: folders.run,
        });
      if (job) {
        const log = join(await runtime.taskFolder(task.task), 'job.log');
        return (await runners.of(setup, task.task))
          .run({ ...task, plan: { ...job, log }, schema: forkResultSchema })
          .finally(() => runtime.removeTaskFolder(view));
      }
      const plan = {
        ...planFork(run, due, run.finished, folders),
        spark: { ...application, name: `${application.name} round ${slot.round}` },
        tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
      };
      // A fork of queries is a fresh application, so its runner serves no other.
      await runners.stop();
      const runner = await runners.of(setup, task.task, forQueries);
      return runner.run({ ...task, plan, schema: forkResultSchema }).finally(() => runners.stop());
    },
    stop: () => runners.stop(),
  };
}

/** Keeps the last runner warm for as long as the forks ask for the same Spark. */
class Runners {
  #last?: { spark: SparkSpec; runner: RunnerProcess };

  async of(
    { runtime, spark }: LocalSetup,
    task: string,
    sandbox?: RunnerSandbox,
  ): Promise<RunnerProcess> {
    if (this.#last?.spark === spark && !this.#last.runner.hasExited) return this.#last.runner;
    await this.stop();
    this.#last = { spark, runner: await RunnerProcess.start(runtime, spark, task, sandbox) };
    return this.#last.runner;
  }

  async stop(): Promise<void> {
    await this.#last?.runner.stop();
    this.#last = undefined;
  }
}

function thisMachine(): Environment['nodes'][number] {
  return {
    name: hostname(),
    cores: availableParallelism(),
    memory: `${Math.round(totalmem() / 1024)}Ki`,
    machine: `${machine()} ${cpus()[0]?.model ?? ''}`.trim(),
  };
}

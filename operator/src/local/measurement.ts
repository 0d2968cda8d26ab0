/** Measures a run on this machine, by the operator's own `nextFork`. */
import { availableParallelism, cpus, hostname, machine, totalmem } from 'node:os';
import type { Environment, RunSpec, RunStatus } from '../api/benchmark-run.ts';
import type { Code } from '../api/code.ts';
import { forkResultSchema, type ProgressReport, REPORT_VERSION } from '../api/report.ts';
import type { Failure } from '../api/status.ts';
import { type Folders, forkOrders } from '../experiment/design/fork-orders.ts';
import { expand } from '../experiment/design/matrix.ts';
import { forksLeft, secondsLeft, shareDone } from '../experiment/estimate.ts';
import { conclude, describeForks, type Findings, forkFailure } from '../experiment/findings.ts';
import { casualtyOf, type RecordedFork } from '../experiment/forks.ts';
import { type DueFork, forkName, nextFork } from '../experiment/next-fork.ts';
import type { Snapshot } from '../experiment/snapshot.ts';
import { runningEstimate, timeLeft } from '../report/progress.ts';
import { fingerprint } from '../util/hash.ts';
import { toSeconds } from '../util/units.ts';
import { STAGEWATCH_VERSION } from '../util/version.ts';
import { axisWarnings, localApplication, settingWarnings } from './application.ts';
import {
  type Journal,
  JOURNAL_FILE,
  LOCAL_RUN_FOLDER,
  openJournal,
  saveJournal,
} from './journal.ts';
import type { Progress } from './progress.ts';
import { OUT_OF_TIME, RunnerProcess } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';

export interface LocalRun {
  spec: RunSpec;
  snapshot: Snapshot;
  codes: Record<string, Code>;
}

export interface MeasuredRun {
  status: RunStatus;
  forks: RecordedFork[];
}

export class LocalMeasurement {
  readonly #runtime: LocalRuntime;
  readonly #journal: Journal;
  readonly #folders: Folders;
  readonly #run: Omit<Findings, 'next'>;

  private constructor(
    runtime: LocalRuntime,
    run: LocalRun,
    journal: Journal,
    code: Folders['code'],
  ) {
    const { spec, snapshot, codes } = run;
    const report = runtime.files.locate(JOURNAL_FILE);
    this.#runtime = runtime;
    this.#journal = journal;
    this.#folders = { run: LOCAL_RUN_FOLDER, code };
    this.#run = {
      spec,
      snapshot: { ...snapshot, seed: String(spec.seed ?? journal.seed) },
      experiment: expand(spec, snapshot.pipeline, codes),
      finished: journal.forks.map((fork) => ({ ...fork, report, attempts: 1 })),
      nodes: [thisMachine()],
    };
  }

  /** Takes up the finished forks of the same run, if that was cut short. */
  static async open(runtime: LocalRuntime, run: LocalRun): Promise<LocalMeasurement> {
    const { timeout, ...spec } = run.spec;
    const { pipeline, dataFingerprint } = run.snapshot;
    const identity = [
      STAGEWATCH_VERSION,
      thisMachine(),
      spec,
      pipeline,
      dataFingerprint,
      run.codes,
    ];
    const journal = await openJournal(runtime.files, fingerprint(identity));
    const code: Folders['code'] = {};
    for (const [name, files] of Object.entries(run.codes))
      code[name] = await runtime.putFiles(files);
    return new LocalMeasurement(runtime, run, journal, code);
  }

  async measure(terminal: Progress): Promise<MeasuredRun> {
    const { spec, finished } = this.#run;
    if (finished.length > 0)
      terminal.note(`Going on from fork ${finished.length} of the same run, which was cut short.`);
    const deadline = performance.now() + (spec.timeout ? toSeconds(spec.timeout) * 1000 : Infinity);
    for (let { next } = this.#findings(); !next.stopped; { next } = this.#findings()) {
      const failure = await this.#runFork(next, deadline, terminal);
      if (failure) return this.soFar(failure, failure.reason === OUT_OF_TIME);
      await this.#save(false);
    }
    await this.#save(true);
    const findings = this.#findings();
    const { status, failure } = conclude(findings, describeForks(findings));
    return this.#ended(status, failure);
  }

  /** What the finished forks show, for a run that ends before its time. */
  soFar(failure: Failure, isInterrupted = true): MeasuredRun {
    const status = describeForks(this.#findings());
    return this.#ended(isInterrupted ? { ...status, stopped: 'Interrupted' } : status, failure);
  }

  #findings(): Findings {
    return { ...this.#run, next: nextFork(this.#run, this.#run.finished) };
  }

  #save(concluded: boolean): Promise<void> {
    const forks = this.#run.finished;
    return saveJournal(this.#runtime.files, { ...this.#journal, concluded, forks });
  }

  #ended(status: RunStatus, failure: Failure | undefined): MeasuredRun {
    const { experiment, finished } = this.#run;
    const warnings = [
      ...(status.warnings ?? []),
      ...axisWarnings(experiment),
      ...settingWarnings(experiment.setups.map(({ spark }) => spark)),
    ];
    const phase = failure ? 'Failed' : 'Succeeded';
    const progress = status.progress && { ...status.progress, secondsLeft: undefined };
    return { status: { ...status, phase, failure, warnings, progress }, forks: [...finished] };
  }

  /** Adds the fork to the finished ones, unless it fails. */
  async #runFork(due: DueFork, deadline: number, terminal: Progress): Promise<Failure | undefined> {
    const { spec, snapshot, finished } = this.#run;
    const {
      slot: { setup, round },
      casualties = [],
    } = due;
    const task = forkName(due);
    const onProgress = this.#reporter(due, terminal);
    onProgress({ version: REPORT_VERSION, message: 'starting' });
    const start = performance.now();
    const runner = await RunnerProcess.start(this.#runtime, setup.spark, task);
    const { result, failure } = await runner
      .run({
        task,
        instructions: {
          ...forkOrders(this.#run, due, finished, this.#folders),
          spark: localApplication(`${setup.name} round ${round}`, setup.spark, this.#runtime),
          tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
        },
        schema: forkResultSchema,
        deadlineSeconds: (deadline - start) / 1000,
        onProgress,
      })
      .finally(() => runner.stop());
    const casualty = failure && casualtyOf(spec, failure, casualties);
    if (casualty)
      return this.#runFork({ ...due, casualties: [...casualties, casualty] }, deadline, terminal);
    if (failure) return forkFailure(failure);
    const seconds = Math.round((performance.now() - start) / 1000);
    const report = await this.#runtime.taskFolder(task);
    const outcome = { version: REPORT_VERSION, seconds } as const;
    finished.push({ setup: setup.name, round, result, outcome, attempts: 1, report });
    return undefined;
  }

  #reporter(due: DueFork, terminal: Progress): (report: ProgressReport) => void {
    const { spec, finished } = this.#run;
    const left = forksLeft(due);
    const total = `${spec.forks ? '' : 'about '}${finished.length + left.length}`;
    const estimate = runningEstimate(describeForks(this.#findings()).comparisons ?? []);
    const topic = `fork ${finished.length + 1} of ${total}`;
    return (report) => {
      const time = timeLeft(secondsLeft(finished, left, shareDone(report), report.expected));
      terminal.progress(topic, [estimate, report.message + time].filter(Boolean).join('; '));
    };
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

/** Measures a run on this machine, by the operator's own `nextFork`. */
import type { RunStatus } from '../api/benchmark-run.ts';
import { type ProgressReport, REPORT_VERSION } from '../api/report.ts';
import type { Failure } from '../api/status.ts';
import { forksLeft, secondsLeft, shareDone } from '../experiment/estimate.ts';
import { conclude, describeForks, type Findings, forkFailure } from '../experiment/findings.ts';
import { crashedCellOf, type RecordedFork } from '../experiment/forks.ts';
import { type DueFork, forkName, nextFork } from '../experiment/next-fork.ts';
import { runningEstimate, timeLeft } from '../report/progress.ts';
import { fingerprint } from '../util/hash.ts';
import { toTimestamp } from '../util/time.ts';
import { toSeconds } from '../util/units.ts';
import { forkJournal, resumeForks, type SavedForks } from './fork-journal.ts';
import type { Progress } from './progress.ts';
import { OUT_OF_TIME } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';
import type { Workload } from './workload.ts';

export interface MeasuredRun {
  status: RunStatus;
  forks: RecordedFork[];
}

export class LocalMeasurement {
  readonly #runtime: LocalRuntime;
  readonly #workload: Workload;
  readonly #saved: SavedForks;
  readonly #run: Omit<Findings, 'next'>;

  private constructor(runtime: LocalRuntime, workload: Workload, saved: SavedForks) {
    const { spec, snapshot, experiment, nodes } = workload;
    const report = forkJournal(runtime.files).file;
    this.#runtime = runtime;
    this.#workload = workload;
    this.#saved = saved;
    this.#run = {
      spec,
      snapshot: { ...snapshot, seed: String(spec.seed ?? saved.seed) },
      experiment,
      finished: saved.forks.map((fork) => ({ ...fork, report, attempts: 1 })),
      nodes,
    };
  }

  /** Takes up the finished forks of the same run, if that was cut short. */
  static async open(runtime: LocalRuntime, workload: Workload): Promise<LocalMeasurement> {
    const saved = await resumeForks(runtime.files, fingerprint(workload.identity));
    return new LocalMeasurement(runtime, workload, saved);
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
    return forkJournal(this.#runtime.files).save({ ...this.#saved, concluded, forks });
  }

  #ended(status: RunStatus, failure: Failure | undefined): MeasuredRun {
    const { finished } = this.#run;
    const warnings = [...(status.warnings ?? []), ...this.#workload.warnings];
    const phase = failure ? 'Failed' : 'Succeeded';
    const progress = status.progress && { ...status.progress, secondsLeft: undefined };
    const completionTime = toTimestamp(new Date());
    return {
      status: { ...status, phase, failure, warnings, progress, completionTime },
      forks: [...finished],
    };
  }

  /** Adds the fork to the finished ones, unless it fails. */
  async #runFork(due: DueFork, deadline: number, terminal: Progress): Promise<Failure | undefined> {
    const { spec, finished } = this.#run;
    const { setup, round } = due.slot;
    const { crashedCells = [] } = due;
    const task = forkName(due);
    const onProgress = this.#reporter(due, terminal);
    onProgress({ version: REPORT_VERSION, message: 'starting' });
    const start = performance.now();
    const order = { task, deadlineSeconds: (deadline - start) / 1000, onProgress };
    const { result, failure } = await this.#workload.runFork(this.#run, due, order);
    const crashedCell = failure && crashedCellOf(spec, failure, crashedCells);
    if (crashedCell) {
      const again = { ...due, crashedCells: [...crashedCells, crashedCell] };
      return this.#runFork(again, deadline, terminal);
    }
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

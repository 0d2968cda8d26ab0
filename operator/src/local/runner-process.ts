/** The runner as a process of this machine, in place of a Job. */
import { type ChildProcess, spawn } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import type { TaskPlan } from '../api/task-plan.ts';
import {
  FAILURE_KEY,
  failureReportSchema,
  PROGRESS_KEY,
  type ProgressReport,
  progressReportSchema,
  RESULT_KEY,
} from '../api/report.ts';
import type { SparkSpec } from '../api/stack.ts';
import type { Failure } from '../api/status.ts';
import { parseJson, parsePacked } from '../util/json.ts';
import { pause } from '../util/time.ts';
import { runnerEnvironment } from './environment.ts';
import type { LocalRuntime } from './runtime.ts';
import type { RunnerSandbox } from './sandbox/functions.ts';

/** Seldom enough to take nothing from a timed trial. */
const POLL_MS = 200;
const LOG_TAIL_LENGTH = 2000;
const RUNNER_LOG = 'log.txt';
const JOB_LOG = 'job.log';

export const OUT_OF_TIME = 'DeadlineExceeded';

export type TaskResult<Result> =
  { result: Result; failure?: undefined } | { result?: undefined; failure: Omit<Failure, 'stage'> };

export interface LocalAttemptPlan<Result> {
  task: string;
  plan: TaskPlan;
  schema: z.ZodType<Result>;
  deadlineSeconds: number;
  onProgress: (progress: ProgressReport) => void;
}

/**
 * Plans, reports and logs may hold secrets. So plans go through a pipe, the runner writes to a
 * private folder that goes when it does, and the work folder gets only scrubbed copies.
 */
export class RunnerProcess {
  readonly #runtime: LocalRuntime;
  readonly #child: ChildProcess;
  readonly #private = mkdtempSync(join(tmpdir(), 'stagewatch-'));
  readonly #log: string;
  /** Where the logs are kept in the work folder, by their names in the private one. */
  readonly #logs = new Map<string, string>();
  readonly #exited: Promise<void>;
  #hasExited = false;

  private constructor(
    runtime: LocalRuntime,
    given: NodeJS.ProcessEnv,
    folder: string,
    sandbox?: RunnerSandbox,
  ) {
    this.#runtime = runtime;
    this.#log = join(folder, RUNNER_LOG);
    this.#logs.set(RUNNER_LOG, this.#log);
    const log = openSync(join(this.#private, RUNNER_LOG), 'w');
    const args = ['-u', '-m', 'stagewatch_runner', '-', String(process.pid), this.#private];
    const { words = [], env = given } = sandbox?.(this.#private, given) ?? {};
    const [program = '', ...rest] = [...words, runtime.spark.python, ...args];
    // In a session of its own, no signal to our group can cut short the runner's clean-up.
    this.#child = spawn(program, rest, {
      cwd: folder,
      env,
      stdio: ['pipe', log, log],
      detached: true,
    });
    closeSync(log);
    this.#child.stdin?.on('error', () => undefined);
    process.on('exit', this.#close);
    this.#exited = new Promise<void>((resolve) => {
      this.#child.on('error', () => resolve()).on('exit', () => resolve());
    }).then(() => {
      this.#hasExited = true;
    });
  }

  /** The plans that one process is given share a Spark application. */
  static async start(
    runtime: LocalRuntime,
    spark: SparkSpec,
    name: string,
    sandbox?: RunnerSandbox,
  ): Promise<RunnerProcess> {
    return new RunnerProcess(
      runtime,
      await runnerEnvironment(runtime, spark),
      await runtime.taskFolder(name),
      sandbox,
    );
  }

  get hasExited(): boolean {
    return this.#hasExited;
  }

  async run<Result>(attempt: LocalAttemptPlan<Result>): Promise<TaskResult<Result>> {
    const { task } = attempt;
    const { redactor } = this.#runtime;
    const base = await this.#runtime.planBase(task);
    const folder = join(this.#private, task);
    const plan = { ...base, ...attempt.plan, report: { folder } };
    if (plan.stage === 'submit' && plan.log) {
      this.#logs.set(JOB_LOG, plan.log);
      plan.log = join(this.#private, JOB_LOG);
    } else {
      const scrubbed = (_: string, value: unknown) =>
        typeof value === 'string' ? redactor.scrub(value) : value;
      await writeFile(join(base.report.folder, 'plan.json'), JSON.stringify(plan, scrubbed));
    }
    this.#child.stdin?.write(`${JSON.stringify(plan)}\n`);
    const { result, failure } = await this.#awaitReport(folder, attempt);
    this.#keepLogs();
    if (failure) return { failure: redactor.scrubFindings(failure) };
    // The result of any other stage describes the data, and later stages rely on every word of it.
    return {
      result: ['fork', 'submit'].includes(plan.stage) ? redactor.scrubFindings(result) : result,
    };
  }

  /** Returns once the JVM is gone, so that it cannot disturb what is timed next. */
  async stop(): Promise<void> {
    this.#child.stdin?.end();
    await this.#exited;
    this.#close();
  }

  /** It is synchronous, since it also runs as the CLI exits. */
  readonly #close = (): void => {
    process.off('exit', this.#close);
    this.#child.kill();
    this.#keepLogs();
    rmSync(this.#private, { recursive: true, force: true, maxRetries: 3 });
  };

  #keepLogs(): void {
    for (const [name, kept] of this.#logs) {
      try {
        const text = readFileSync(join(this.#private, name), 'utf8');
        writeFileSync(kept, this.#runtime.redactor.scrub(text));
      } catch {
        // A job that never started has no log, and a full disk must not hide the run's outcome.
      }
    }
  }

  async #awaitReport<Result>(
    folder: string,
    { task, schema, deadlineSeconds, onProgress }: LocalAttemptPlan<Result>,
  ): Promise<TaskResult<Result>> {
    const fileOf = (name: string): string => join(folder, name);
    const deadline = performance.now() + deadlineSeconds * 1000;
    while (!this.#hasExited && !existsSync(fileOf(RESULT_KEY))) {
      if (performance.now() > deadline) {
        this.#child.kill();
        const message = `${task} was stopped after ${Math.round(deadlineSeconds)} seconds`;
        return { failure: { reason: OUT_OF_TIME, message } };
      }
      const progress = parseJson(progressReportSchema, await textOf(fileOf(PROGRESS_KEY))).data;
      if (progress) onProgress(progress);
      await pause(POLL_MS);
    }
    if (!existsSync(fileOf(RESULT_KEY)))
      return { failure: await this.#failure(fileOf(FAILURE_KEY)) };
    const parsed = parsePacked(schema, await readFile(fileOf(RESULT_KEY), 'base64'));
    if (parsed.success) return { result: parsed.data };
    return {
      failure: {
        reason: 'InvalidReport',
        message: `${task}'s ${RESULT_KEY}: ${z.prettifyError(parsed.error)}`,
      },
    };
  }

  async #failure(report: string): Promise<Omit<Failure, 'stage'>> {
    const logTail = (await textOf(join(this.#private, RUNNER_LOG))).slice(-LOG_TAIL_LENGTH);
    const reported = parseJson(failureReportSchema, await textOf(report)).data;
    if (!reported) {
      const ending = this.#child.signalCode ?? `exit code ${this.#child.exitCode ?? 'unknown'}`;
      return {
        reason: 'Crashed',
        message: `the runner ended with ${ending} and gave no reason; its log is ${this.#log}`,
        logTail,
      };
    }
    const { reason, cell, retryable } = reported;
    const jobLog = this.#logs.get(JOB_LOG) ?? '';
    const message = reported.message.replaceAll(join(this.#private, JOB_LOG), () => jobLog);
    return {
      reason,
      cell,
      message: retryable ? `${message}\nThe log is ${this.#log}` : message,
      logTail,
    };
  }
}

function textOf(file: string): Promise<string> {
  return readFile(file, 'utf8').catch(() => '');
}

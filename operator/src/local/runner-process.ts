/** The runner as a process of this machine, in place of a Job. */
import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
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

/** Seldom enough to take nothing from a timed trial. */
const POLL_MS = 200;
const LOG_TAIL_LENGTH = 2000;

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

export class RunnerProcess {
  readonly #runtime: LocalRuntime;
  readonly #child: ChildProcess;
  readonly #log: string;
  readonly #exited: Promise<void>;
  #hasExited = false;

  private constructor(runtime: LocalRuntime, env: NodeJS.ProcessEnv, folder: string) {
    this.#runtime = runtime;
    this.#log = join(folder, 'log.txt');
    const log = openSync(this.#log, 'w');
    this.#child = spawn(runtime.spark.python, ['-u', '-m', 'stagewatch_runner', '-'], {
      cwd: folder,
      env,
      stdio: ['pipe', log, log],
    });
    closeSync(log);
    this.#child.stdin?.on('error', () => undefined);
    const terminate = () => this.#child.kill();
    process.on('exit', terminate);
    this.#exited = new Promise<void>((resolve) => {
      this.#child.on('error', () => resolve()).on('exit', () => resolve());
    }).then(() => {
      this.#hasExited = true;
      process.off('exit', terminate);
    });
  }

  /** The plans that one process is given share a Spark application. */
  static async start(
    runtime: LocalRuntime,
    spark: SparkSpec,
    name: string,
  ): Promise<RunnerProcess> {
    return new RunnerProcess(
      runtime,
      await runnerEnvironment(runtime, spark),
      await runtime.taskFolder(name),
    );
  }

  get hasExited(): boolean {
    return this.#hasExited;
  }

  async run<Result>({
    task,
    plan,
    schema,
    deadlineSeconds,
    onProgress,
  }: LocalAttemptPlan<Result>): Promise<TaskResult<Result>> {
    const base = await this.#runtime.planBase(task);
    const fileOf = (name: string): string => join(base.report.folder, name);
    await writeFile(fileOf('plan.json'), JSON.stringify({ ...base, ...plan }));
    this.#child.stdin?.write(`${fileOf('plan.json')}\n`);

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
        message: `${fileOf(RESULT_KEY)}: ${z.prettifyError(parsed.error)}`,
      },
    };
  }

  /** Returns once the JVM is gone, so that it cannot disturb what is timed next. */
  async stop(): Promise<void> {
    this.#child.stdin?.end();
    await this.#exited;
  }

  async #failure(report: string): Promise<Omit<Failure, 'stage'>> {
    const logTail = (await textOf(this.#log)).slice(-LOG_TAIL_LENGTH);
    const reported = parseJson(failureReportSchema, await textOf(report)).data;
    if (!reported) {
      const ending = this.#child.signalCode ?? `exit code ${this.#child.exitCode ?? 'unknown'}`;
      return {
        reason: 'Crashed',
        message: `the runner ended with ${ending} and gave no reason; its log is ${this.#log}`,
        logTail,
      };
    }
    const { reason, cell, message, retryable } = reported;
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

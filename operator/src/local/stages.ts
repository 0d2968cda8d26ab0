import { pino } from 'pino';
import type { z } from 'zod';
import { type TaskPlan, needsRunner, type NodePlan } from '../api/task-plan.ts';
import type { Code } from '../api/code.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import { REPORT_VERSION } from '../api/report.ts';
import type { Inputs } from '../dataflow/inputs.ts';
import type { DueStage, Visit } from '../dataflow/next-stage.ts';
import { StageError } from '../stages/context.ts';
import { runStage } from '../stages/run-stage.ts';
import { Store } from '../stages/store.ts';
import { toTimestamp } from '../util/time.ts';
import { toSeconds } from '../util/units.ts';
import type { Progress } from './progress.ts';
import { type TaskResult, RunnerProcess } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';
import { functionSandbox } from './sandbox/functions.ts';

/** Runs stages one by one, and keeps the record that a cluster's Jobs would leave. */
export class LocalStages {
  readonly #runtime: LocalRuntime;
  readonly #spec: PipelineSpec;
  readonly #code: Code;
  readonly #terminal: Progress;
  #runner?: RunnerProcess;

  constructor(runtime: LocalRuntime, { spec, code }: Inputs, terminal: Progress) {
    this.#runtime = runtime;
    this.#spec = spec;
    this.#code = code;
    this.#terminal = terminal;
  }

  async run({ stage, plan, schema }: DueStage): Promise<Visit['state']> {
    const start = new Date();
    this.#terminal.progress(stage);
    const ending = needsRunner(plan)
      ? await this.#onRunner(plan, schema)
      : await this.#inProcess(plan, schema);
    const seconds = (Date.now() - start.getTime()) / 1000;
    const outcome = { version: REPORT_VERSION, seconds } as const;
    const started = { attempts: 1, startTime: toTimestamp(start), outcome };
    return ending.failure
      ? { ...started, is: 'failed', failure: ending.failure }
      : { ...started, is: 'succeeded', result: ending.result, report: stage };
  }

  async stopSpark(): Promise<void> {
    await this.#runner?.stop();
    this.#runner = undefined;
  }

  async #onRunner<Result>(plan: TaskPlan, schema: z.ZodType<Result>): Promise<TaskResult<Result>> {
    const { stage } = plan;
    this.#runner ??= await RunnerProcess.start(
      this.#runtime,
      this.#spec.stack.spark,
      stage,
      await functionSandbox(this.#runtime, [this.#code]),
    );
    const ending = await this.#runner.run({
      task: stage,
      plan,
      schema,
      deadlineSeconds: toSeconds(this.#spec.timeouts.stage),
      onProgress: ({ message }) => this.#terminal.progress(stage, message),
    });
    // A JVM that was started without Spark is too small to go on as Spark's.
    if (!('spark' in plan)) await this.stopSpark();
    return ending;
  }

  async #inProcess<Result>(
    plan: TaskPlan<NodePlan>,
    schema: z.ZodType<Result>,
  ): Promise<TaskResult<Result>> {
    const { stage } = plan;
    const base = await this.#runtime.planBase(stage);
    const context = {
      store: new Store(this.#runtime.files, base.storage.scratch),
      log: pino({ enabled: false }),
      progress: ({ message }: { message: string }) => {
        this.#terminal.progress(stage, message);
        return Promise.resolve();
      },
    };
    try {
      return { result: schema.parse(await runStage({ ...base, ...plan }, context)) };
    } catch (error) {
      if (error instanceof StageError)
        return { failure: { reason: error.reason, message: error.message } };
      throw error;
    }
  }
}

import { pino } from 'pino';
import type { z } from 'zod';
import { type Instructions, needsRunner, type NodePlan } from '../api/instructions.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import { REPORT_VERSION } from '../api/report.ts';
import type { DueStage, Visit } from '../dataflow/next-stage.ts';
import { StageError } from '../stages/context.ts';
import { runStage } from '../stages/run-stage.ts';
import { Store } from '../stages/store.ts';
import { toTimestamp } from '../util/time.ts';
import { toSeconds } from '../util/units.ts';
import type { Progress } from './progress.ts';
import { type Ending, RunnerProcess } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';

/** Runs stages one by one, and keeps the record that a cluster's Jobs would leave. */
export class LocalStages {
  readonly #runtime: LocalRuntime;
  readonly #spec: PipelineSpec;
  readonly #terminal: Progress;
  #runner?: RunnerProcess;

  constructor(runtime: LocalRuntime, spec: PipelineSpec, terminal: Progress) {
    this.#runtime = runtime;
    this.#spec = spec;
    this.#terminal = terminal;
  }

  async run({ stage, instructions, schema }: DueStage): Promise<Visit['state']> {
    const start = new Date();
    this.#terminal.progress(stage);
    const ending = needsRunner(instructions)
      ? await this.#onRunner(instructions, schema)
      : await this.#inProcess(instructions, schema);
    const outcome = {
      version: REPORT_VERSION,
      seconds: (Date.now() - start.getTime()) / 1000,
    } as const;
    const started = { attempts: 1, startTime: toTimestamp(start), outcome };
    return ending.failure
      ? { ...started, is: 'failed', failure: ending.failure }
      : { ...started, is: 'succeeded', result: ending.result, report: stage };
  }

  async stopSpark(): Promise<void> {
    await this.#runner?.stop();
    this.#runner = undefined;
  }

  async #onRunner<Result>(
    instructions: Instructions,
    schema: z.ZodType<Result>,
  ): Promise<Ending<Result>> {
    const { stage } = instructions;
    this.#runner ??= await RunnerProcess.start(this.#runtime, this.#spec.stack.spark, stage);
    const ending = await this.#runner.run({
      task: stage,
      instructions,
      schema,
      deadlineSeconds: toSeconds(this.#spec.timeouts.stage),
      onProgress: ({ message }) => this.#terminal.progress(stage, message),
    });
    // A JVM that was started without Spark is too small to go on as Spark's.
    if (!('spark' in instructions)) await this.stopSpark();
    return ending;
  }

  async #inProcess<Result>(
    instructions: Instructions<NodePlan>,
    schema: z.ZodType<Result>,
  ): Promise<Ending<Result>> {
    const { stage } = instructions;
    const base = await this.#runtime.planBase(stage);
    try {
      const result = await runStage(
        { ...base, ...instructions },
        {
          store: new Store(this.#runtime.files, base.storage.scratch),
          log: pino({ enabled: false }),
          progress: ({ message }) => {
            this.#terminal.progress(stage, message);
            return Promise.resolve();
          },
        },
      );
      return { result: schema.parse(result) };
    } catch (error) {
      if (error instanceof StageError)
        return { failure: { reason: error.reason, message: error.message } };
      throw error;
    }
  }
}

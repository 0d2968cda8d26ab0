import { pino } from 'pino';
import type { z } from 'zod';
import type { PipelineSpec } from '../api/pipeline.ts';
import type { NodePlan } from '../api/plan.ts';
import { REPORT_VERSION } from '../api/report.ts';
import type { Terminal } from '../cli/terminal.ts';
import { type Instructions, needsRunner } from '../jobs/launch.ts';
import type { TaskState } from '../jobs/task.ts';
import type { Walk } from '../pipeline/walk.ts';
import { StageError } from '../stages/context.ts';
import { runStage } from '../stages/run-stage.ts';
import { Store } from '../stages/store.ts';
import { toTimestamp } from '../util/time.ts';
import { toSeconds } from '../util/units.ts';
import { type Ending, RunnerProcess } from './runner-process.ts';
import type { Workplace } from './workplace.ts';

/** Runs stages one by one, and keeps the record that a cluster's Jobs would leave. */
export class LocalStages {
  readonly walk: Walk = { visits: [], skipped: [], markers: {}, warnings: [] };
  readonly #place: Workplace;
  readonly #spec: PipelineSpec;
  readonly #terminal: Terminal;
  #runner?: RunnerProcess;

  constructor(place: Workplace, spec: PipelineSpec, terminal: Terminal) {
    this.#place = place;
    this.#spec = spec;
    this.#terminal = terminal;
  }

  /** Returns nothing if the stage failed. */
  async run<Result>(
    instructions: Instructions,
    schema: z.ZodType<Result>,
  ): Promise<Result | undefined> {
    const { stage } = instructions;
    if (stage === 'fork') throw new Error('a fork is no stage');
    const start = new Date();
    this.#terminal.progress(stage);
    const { result, failure } = needsRunner(instructions)
      ? await this.#onRunner(instructions, schema)
      : await this.#inProcess(instructions, schema);
    const outcome = {
      version: REPORT_VERSION,
      seconds: (Date.now() - start.getTime()) / 1000,
    } as const;
    const started = { attempts: 1, startTime: toTimestamp(start), outcome };
    const state: TaskState<unknown> = failure
      ? { ...started, is: 'failed', failure }
      : { ...started, is: 'succeeded', result, report: stage };
    const visit = { stage, task: { name: stage, component: stage }, instructions, state };
    this.walk.visits.push(visit);
    if (failure) this.walk.current = visit;
    return result;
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
    this.#runner ??= await RunnerProcess.start(this.#place, this.#spec.stack.spark, stage);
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
    const base = await this.#place.planBase(stage);
    try {
      const result = await runStage(
        { ...base, ...instructions },
        {
          store: new Store(this.#place.files, base.storage.scratch),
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

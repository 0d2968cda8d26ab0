/** Unchanged jobs. Each fork is one spark-submit, and one runner launches and checks them all. */
import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { RunSpec } from '../api/benchmark-run.ts';
import type { Submission, SubmitPlan } from '../api/fork-plan.ts';
import { type Query, querySchema } from '../api/query.ts';
import { forkResultSchema } from '../api/report.ts';
import { type SparkSpec, stackSchema } from '../api/stack.ts';
import { confOf } from '../experiment/design/axes.ts';
import { type Axis, type Cell, PIPELINE_CODE } from '../experiment/design/cell.ts';
import { checksOf, trialTimeoutSeconds } from '../experiment/design/fork-orders.ts';
import { idOf, ONLY_SETUP } from '../experiment/design/matrix.ts';
import { guardJar } from '../toolchain/guard.ts';
import { localApplication } from './application.ts';
import { LOCAL_RUN_FOLDER } from './journal.ts';
import { thisMachine, type Workload } from './measurement.ts';
import { RunnerProcess } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';

export interface JobRun {
  query: string;
  spec: RunSpec;
  axes: Axis[];
  /** In the order of the axes' combinations. */
  cells: { axes: Cell['axes']; form: Submission }[];
  outputs: Pick<SubmitPlan, 'writes' | 'ignored' | 'scratch'>;
  /** What the runner needs to reach the scratch folder. */
  access: Pick<SparkSpec, 'env' | 'conf'>;
}

function cellOf({ matrix }: RunSpec, query: Query, { axes, form }: JobRun['cells'][number]): Cell {
  return {
    id: idOf(query, Object.entries(axes)),
    answerId: query.name,
    query,
    axes,
    form,
    conf: confOf(matrix, axes),
    setup: ONLY_SETUP,
    code: PIPELINE_CODE,
    format: 'parquet',
    layout: 'plain',
    cache: 'none',
    join: 'auto',
    params: {},
  };
}

export async function withJobWorkload<T>(
  runtime: LocalRuntime,
  { query, spec, axes, cells, outputs, access }: JobRun,
  work: (workload: Workload) => Promise<T>,
): Promise<T> {
  const shape = { workers: 1, cores: availableParallelism(), memory: '2Gi' };
  const spark = { ...stackSchema.parse({}).spark, ...shape, ...access };
  const guard = await guardJar();
  const runner = await RunnerProcess.start(runtime, spark, 'runner');
  const clonedAt = Date.now();
  return work({
    spec,
    snapshot: { version: 1, code: {}, tables: [], dataFingerprint: '', preparation: {} },
    experiment: {
      axes,
      forkPer: 'cell',
      setups: [{ name: ONLY_SETUP, spark }],
      cells: cells.map((cell) => cellOf(spec, querySchema.parse({ name: query }), cell)),
    },
    nodes: cells.some(({ form }) => form.mayUseYarn) ? [] : [thisMachine()],
    // What a job reads is not known, so no earlier run's timings can be trusted to fit it.
    identity: randomUUID(),
    warnings: [],
    async runFork(run, { slot }, order) {
      const [cell] = slot.cells;
      if (!cell || !('command' in cell.form)) throw new Error('A fork of a job has one cell.');
      const instructions = {
        stage: 'submit',
        spark: localApplication('check', spark, runtime),
        cell: { id: cell.id, ...checksOf(run, cell, run.finished, LOCAL_RUN_FOLDER) },
        job: cell.form,
        varied: cell.conf,
        ...outputs,
        clonedAt,
        guard,
        log: join(await runtime.taskFolder(order.task), 'job.log'),
        trialTimeoutSeconds: trialTimeoutSeconds(spec),
        onCellFailure: spec.onCellFailure,
        verify: spec.verify,
      } as const;
      return runner.run({ ...order, instructions, schema: forkResultSchema });
    },
  }).finally(() => runner.stop());
}

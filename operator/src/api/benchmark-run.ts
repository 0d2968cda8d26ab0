import { z } from 'zod';
import { GROUP } from '../kube/group.ts';
import type { KubeObject } from '../kube/objects.ts';
import {
  atMostOneOf,
  count,
  distinctList,
  duration,
  durationOrNone,
  exactlyOneOf,
  label,
  objectRef,
  timestamp,
  withRules,
} from './fields.ts';
import { matrixSchema } from './matrix.ts';
import { gateStatusSchema } from './gate-status.ts';
import {
  answerSchema,
  cellSchema,
  comparisonSchema,
  mismatchSchema,
  storedSchema,
  suiteSchema,
} from './measurements.ts';
import { MAX_QUERIES, pipelineSpecSchema } from './pipeline.ts';
import { commonStatus } from './status.ts';

/** Fewer give no verdict. */
export const MIN_FORKS = 3;
export const MAX_FORKS = 50;
export const NO_TIMEOUT = 'none';

/** What `bench --cold` sets: each trial as a nightly job runs, alone in a new application. */
export const COLD = {
  forkPer: 'cell',
  warmups: 0,
  repetitions: 1,
  trialTimeout: NO_TIMEOUT,
} as const;

/** Set by the CLI: the run is for this very version of its Pipeline's spec and code. */
export const EXPECTS_PIPELINE = `${GROUP}/expects-pipeline`;

/** The git commit that a run measures. The CLI sets it, and so may you. */
export const COMMIT = `${GROUP}/commit`;

/**
 * The git ref or folder that `--against-ref` or `--against` gave. Reports call the reference by
 * it.
 */
export const AGAINST = `${GROUP}/against`;

export const DEFAULT_MAX_SLOWDOWN = 10;
export const DEFAULT_PRECISION = 5;

const maxSlowdownPercent = z
  .number()
  .min(0)
  .default(DEFAULT_MAX_SLOWDOWN)
  .describe(
    'Pass when every interval rules out a greater slowdown. Fail when a cell is significantly slower and its estimate is past this.',
  );

const strict = z
  .boolean()
  .default(false)
  .describe('Fail also when the gate is still undecided at the end.');

export const verifySchema = z.strictObject({
  relativeTolerance: z
    .number()
    .min(0)
    .max(1)
    .default(1e-9)
    .describe('How far floating-point values may differ.'),
  ignoreColumns: z
    .array(z.string().max(128))
    .max(64)
    .default([])
    .describe('Columns to leave out of the comparison.'),
});

const pricesSchema = z.strictObject({
  coreHour: z.number().min(1e-6).describe('The price of one core for an hour, in any currency.'),
  gibHour: z.number().min(0).default(0).describe('The price of one GiB of memory for an hour.'),
});

export const runSpecSchema = withRules(
  z.strictObject({
    pipelineRef: objectRef.optional().describe('The Pipeline to measure.'),
    pipeline: pipelineSpecSchema
      .optional()
      .describe('A Pipeline that the run makes and owns, volumes included.'),
    queries: distinctList(label, MAX_QUERIES)
      .optional()
      .describe('The queries to measure. Default: all.'),
    matrix: matrixSchema
      .prefault({})
      .describe('What to vary. The first value of an axis is its reference.'),
    forks: z
      .int()
      .min(1)
      .max(MAX_FORKS)
      .optional()
      .describe(
        'Fresh Spark applications that measure each cell. A verdict needs 3. Default: as many as settle the questions within the budget.',
      ),
    forkPer: z
      .enum(['setup', 'cell'])
      .default('setup')
      .describe(
        'With `setup`, the cells of a setup share each application. With `cell`, each cell gets its own, so none warms the JVM for another.',
      ),
    warmups: z
      .int()
      .min(0)
      .max(20)
      .optional()
      .describe('Untimed trials per cell and fork. Default: chosen from how long a trial takes.'),
    repetitions: z
      .int()
      .min(1)
      .max(50)
      .optional()
      .describe('Timed trials per cell and fork. Default: chosen from how long a trial takes.'),
    precisionPercent: z
      .number()
      .min(0.1)
      .max(50)
      .default(DEFAULT_PRECISION)
      .describe('Without a winner, measure until the interval is within this percentage.'),
    budget: duration
      .default('10m')
      .describe('How long to measure. The first three rounds run even if they take longer.'),
    seed: z
      .int()
      .min(0)
      .max(2_147_483_647)
      .optional()
      .describe('Decides the order of forks and trials. Default: a new one for each run.'),
    trialTimeout: durationOrNone
      .default('10m')
      .describe(
        'A trial that takes longer is cancelled, and its cell is TimedOut. `none` means no limit.',
      ),
    timeout: duration.optional().describe('Fail the run this long after it last left the queue.'),
    suspend: z
      .boolean()
      .default(false)
      .describe("Stop the current fork and give up the run's turn. Finished forks are kept."),
    ttlSecondsAfterFinished: count
      .optional()
      .describe('Delete the run this long after it succeeded or failed.'),
    onCellFailure: z
      .enum(['fail', 'continue'])
      .default('fail')
      .describe('Whether an error in one cell ends the run.'),
    verify: verifySchema.prefault({}).describe('How answers are compared.'),
    prices: pricesSchema.optional().describe('Give each cell a cost per execution.'),
    baseline: z
      .strictObject({
        runRef: objectRef.describe('A run that succeeded on the same data.'),
        maxSlowdownPercent,
        strict,
      })
      .optional()
      .describe('Fail the run if it is slower than an earlier run, or gives other answers.'),
    gate: z
      .strictObject({
        axis: z
          .string()
          .min(1)
          .max(253)
          .describe('An axis of the matrix, such as `code` or `conf.KEY`.'),
        metric: z
          .enum(['time', 'cost'])
          .optional()
          .describe('What the limit is on. Default: time.'),
        maxSlowdownPercent,
        strict,
      })
      .optional()
      .describe('Fail the run if a cell is slower than its reference on one axis.'),
  }),
  exactlyOneOf('pipelineRef', 'pipeline'),
  atMostOneOf('baseline', 'gate'),
);

/** The only fields of a run's spec that may change. */
export const MUTABLE_RUN_FIELDS = ['suspend', 'ttlSecondsAfterFinished'];

const progressSchema = z.object({
  summary: z.string().describe('Progress in a few words.'),
  queuePosition: count
    .optional()
    .describe('Place in the queue, from 1. Past 10, it is rounded up to one significant digit.'),
  forksDone: count.optional().describe('Forks that have finished.'),
  forksTotal: count.optional().describe('Forks over all setups.'),
  percent: count.optional().describe("Share of the forks' work that is done."),
  secondsLeft: count.optional().describe('An estimate for the whole run, from its first trial on.'),
});

const forkSchema = z.object({
  setup: z.string().describe('The setup that it ran on.'),
  round: count.describe('Its round, from 1.'),
  applicationId: z.string().describe("Spark's ID, as the history server lists it."),
  report: z.string().describe('The ConfigMap with its raw samples.'),
  seconds: z.number().describe('Wall time of its Job.'),
  verifySeconds: z.number().describe('The part of that spent checking answers.'),
  attempts: count.describe('How many Jobs it took.'),
});

export const environmentSchema = z.object({
  dataFingerprint: z.string().describe('A hash that identifies the clean data.'),
  versions: z
    .record(z.string(), z.string())
    .describe('Versions of Stagewatch, Spark, Java and Python.'),
  images: z.array(z.string()).describe("IDs of the drivers' images."),
  settings: z
    .record(z.string(), z.record(z.string(), z.string()))
    .optional()
    .describe(
      'The versions and Spark settings that differ between setups, with the value in each.',
    ),
  datasets: z.array(storedSchema).optional().describe('The copies of the data that were read.'),
  nodes: z
    .array(
      z.object({
        name: z.string().describe("The node's name."),
        cores: z.number().describe('Its allocatable CPUs.'),
        memory: z.string().describe('Its allocatable memory.'),
        machine: z.string().describe('Its architecture and instance type.'),
      }),
    )
    .describe('The nodes that executors ran on.'),
});

export const runStatusSchema = z.object({
  ...commonStatus,
  pipeline: z.string().optional().describe('The name of the Pipeline that it measures.'),
  startTime: timestamp.optional().describe('When it first left the queue.'),
  completionTime: timestamp.optional().describe('When it succeeded or failed.'),
  progress: progressSchema.optional().describe('How far it is.'),
  pinned: z
    .array(z.string())
    .optional()
    .describe('Folders in HDFS that are not deleted until the run has finished.'),
  forks: z.array(forkSchema).optional().describe('The finished forks, in the order that they ran.'),
  stopped: z
    .enum(['Decided', 'Budget', 'MaxForks', 'Fixed', 'Interrupted'])
    .optional()
    .describe(
      'Why measuring ended: every question was settled, the budget or the limit on forks was reached, the given `forks` had run, or the run was cut short.',
    ),
  cells: z.array(cellSchema).optional().describe('One query with one value of each axis.'),
  comparisons: z
    .array(comparisonSchema)
    .optional()
    .describe('Each cell compared with its references, from the rounds that have finished.'),
  costComparisons: z
    .array(comparisonSchema.omit({ reasons: true, stage: true }))
    .optional()
    .describe(
      'Comparisons of cost, for cells whose executors differ in size or number. Without `prices`, cost is in core-seconds. `faster` means cheaper.',
    ),
  suite: z
    .array(suiteSchema)
    .optional()
    .describe('For a finished run of several queries, one figure per value of an axis.'),
  answers: z
    .array(answerSchema)
    .optional()
    .describe('Digests of the answers that the cells agreed on.'),
  mismatches: z
    .array(mismatchSchema)
    .optional()
    .describe(
      'The answers that differ. Any one fails the run, once the other queries are measured.',
    ),
  ignoredColumns: z
    .array(z.string())
    .optional()
    .describe('The columns that were left out when answers were compared.'),
  gate: gateStatusSchema.optional().describe('The verdict of `baseline` or `gate`.'),
  environment: environmentSchema.optional().describe('What the timings were taken on.'),
});

export type RunSpec = z.infer<typeof runSpecSchema>;
export type RunStatus = z.infer<typeof runStatusSchema>;
export type Verify = z.infer<typeof verifySchema>;
export type Environment = z.infer<typeof environmentSchema>;

/** As the API server holds it: the spec is unchecked until parsed. */
export interface BenchmarkRun extends KubeObject {
  spec: Partial<z.input<typeof runSpecSchema>>;
  status?: RunStatus;
}

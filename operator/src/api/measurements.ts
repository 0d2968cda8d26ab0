import { z } from 'zod';
import { count } from './fields.ts';

const seconds = z.number().min(0);

export const cellOutcomeSchema = z.enum(['Measured', 'TimedOut', 'Failed', 'NotApplicable']);

/** Of one trial; medians where several trials are summarised. */
export const taskMetricsSchema = z
  .object({
    executorRunSeconds: z.number().describe('Time that tasks ran, summed.'),
    executorCpuSeconds: z
      .number()
      .describe('CPU time of tasks in the JVM; Python workers are not counted.'),
    gcSeconds: z.number().describe('Time in garbage collection.'),
    recordsRead: z
      .number()
      .describe(
        "Records read, after pushed-down filters. From a DataFrame's cache, Spark counts batches.",
      ),
    bytesRead: z
      .number()
      .describe('Bytes read from files or a cache. With `vectoredScans`, only a lower bound.'),
    vectoredScans: z
      .number()
      .optional()
      .describe(
        'Scans of Parquet, ORC or a table that are not known to be on HDFS. Spark may count only their footers.',
      ),
    bytesReadAtMost: z
      .number()
      .optional()
      .describe("`bytesRead` plus the size of those scans' files, where Spark gives it."),
    shuffleReadBytes: z.number().describe('Shuffle bytes read.'),
    shuffleWriteBytes: z.number().describe('Shuffle bytes written.'),
    spillBytes: z.number().describe('Bytes spilled to disk.'),
    peakMemoryBytes: z.number().describe('The greatest execution memory of one task.'),
    stages: z.number().describe('Stages that ran.'),
    tasks: z.number().describe('Tasks that ran.'),
    taskSkew: z
      .number()
      .describe("The slowest task's time divided by the median task's, in the longest stage."),
  })
  .describe("Spark's task metrics for one trial, as medians over trials.");

export const planEvidence = {
  joins: z
    .array(z.string())
    .describe('Join operators in the final executed plan. RDD code has no plan.'),
  exchanges: z.array(z.string()).describe('Shuffles and broadcasts in the final executed plan.'),
  scans: z.array(z.string()).describe('Scans of files and caches in the final executed plan.'),
  native: z
    .array(z.string())
    .optional()
    .describe(
      "How many of the plan's operators an accelerator ran, followed by the names of those that Spark ran.",
    ),
  fallbacks: z
    .array(z.string())
    .optional()
    .describe('Why the accelerator left operators to Spark, in its own words.'),
};

export const actionSchema = z.object({
  name: z
    .string()
    .describe("`build` or the name of a result; or a submitted job's `start` or `work`."),
  seconds: seconds.describe('Median time.'),
});

/** Small enough for status, and enough to tell whether another run gave the same answer. */
export const resultDigestSchema = z.object({
  name: z.string().describe('The result.'),
  rows: count.describe('Its number of rows.'),
  hash: z.string().describe('A hash of its columns that are not floating-point.'),
  sums: z
    .record(z.string(), z.number())
    .describe('The sum of the finite values in each floating-point column.'),
});

export const cellSchema = z.object({
  id: z.string().describe('The query and its axis values.'),
  query: z.string().describe("The query's name."),
  axes: z.record(z.string(), z.string()).describe('The value of each axis.'),
  outcome: cellOutcomeSchema.optional().describe('Absent until a fork has run the cell.'),
  reason: z.string().optional().describe('Why it was not measured.'),
  sameAs: z
    .string()
    .optional()
    .describe('The cell that stands for this job, whose differences from it had no effect.'),
  seconds: seconds.optional().describe("The estimate: the geometric mean of the forks' medians."),
  low: seconds.optional().describe('Lower end of the 95% interval.'),
  high: seconds.optional().describe('Upper end of the 95% interval.'),
  forkSeconds: z.array(seconds).optional().describe("Each fork's median."),
  warmups: count.optional().describe('Untimed trials, as a median over forks.'),
  repetitions: count.optional().describe('Timed trials, as a median over forks.'),
  driftPercent: z
    .number()
    .optional()
    .describe(
      "The change in time from the first half of a fork's timed trials to the second. Below 0, the cell was still getting faster.",
    ),
  firstTrialSeconds: seconds
    .optional()
    .describe("The cell's first trial in a fork, as a median over forks."),
  recordsReadAtFirst: count
    .optional()
    .describe(
      'Records that the first trial read. Present only if the timed trials read less than half as many, and so reuse its work.',
    ),
  cacheSeconds: seconds.optional().describe('Time to fill the cache, outside the timing.'),
  layoutSeconds: seconds.optional().describe('Time to write the layout, outside the timing.'),
  actions: z.array(actionSchema).optional().describe("Where a trial's time went."),
  coreSeconds: seconds.optional().describe("The executors' cores, multiplied by the cell's time."),
  gibSeconds: seconds
    .optional()
    .describe("The executors' heap and overhead in GiB, multiplied by the cell's time."),
  usedCoreSeconds: seconds.optional().describe('The time that tasks ran, summed.'),
  usedGibSeconds: seconds
    .optional()
    .describe(
      "Each task's peak memory for joins, sorts and aggregations, multiplied by the task's time.",
    ),
  cost: z
    .number()
    .optional()
    .describe("The cost of one execution: `coreSeconds` and `gibSeconds` at the run's `prices`."),
  costLow: z.number().optional().describe("Lower end of the cost's 95% interval."),
  costHigh: z.number().optional().describe('Upper end of that interval.'),
  rows: count.optional().describe('Rows in the answer.'),
  unchecked: z
    .string()
    .optional()
    .describe("Why all or a part of a job's output was not compared."),
  layoutChanges: z
    .array(z.string())
    .optional()
    .describe("Where a job's outputs have another format or partitioning than the reference's."),
  metrics: taskMetricsSchema.optional(),
  ...z.object(planEvidence).partial().shape,
});

const reasonSchema = z.object({
  kind: z
    .string()
    .describe(
      'Native, Python, Join, Pruning, Spill, Skew, Tasks, Parallelism, Shuffle, Driver or Unexplained.',
    ),
  message: z.string().describe('What the faster cell was measured to do differently.'),
});

export const comparisonSchema = z.object({
  cell: z.string().describe("The cell's ID."),
  referenceCell: z
    .string()
    .describe("The cell that differs from it only in having the axis's first value."),
  axis: z
    .string()
    .describe(
      'The axis; `overall` for the first value of every axis; or `baseline` for the same cell in the baseline run.',
    ),
  ratio: z.number().describe("The cell's time divided by the reference's."),
  low: z.number().optional().describe("Lower end of the ratio's 95% interval."),
  high: z.number().optional().describe("Upper end of the ratio's 95% interval."),
  forks: count.optional().describe('The forks of each cell that the ratio rests on.'),
  pValue: z
    .number()
    .optional()
    .describe('Adjusted for the other comparisons of the same query and axis.'),
  test: z
    .enum(['paired', 'welch'])
    .optional()
    .describe('Paired by round, except against a baseline.'),
  verdict: z
    .enum(['faster', 'slower', 'inconclusive'])
    .optional()
    .describe('Absent with fewer than 3 forks, and where it is `withheld`.'),
  withheld: z
    .enum(['unchecked', 'empty'])
    .optional()
    .describe('The times differ, but neither cell wins, since an answer is unchecked or empty.'),
  equivalent: z
    .boolean()
    .optional()
    .describe('Whether the whole interval is within twice `precisionPercent` of 1.'),
  forksNeeded: count
    .optional()
    .describe('About how many forks would settle a comparison that is still open.'),
  secondsNeeded: count.optional().describe('About how much more measuring those forks would take.'),
  reasons: z
    .array(reasonSchema)
    .optional()
    .describe('Why the faster cell is faster: at most three, the largest first.'),
  stage: z
    .object({
      name: z.string().describe('Its operators.'),
      seconds: seconds.describe('Its time in the slower cell.'),
      fasterSeconds: seconds.describe('Its time in the faster one; 0 if that has no such stage.'),
    })
    .optional()
    .describe('The stage that holds most of the difference, if one does.'),
});

export const suiteSchema = z.object({
  axis: z.string().describe('The axis.'),
  value: z.string().describe("The value that is compared with the axis's first."),
  reference: z.string().describe('That first value.'),
  queries: count.describe('How many queries the figures cover.'),
  ...comparisonSchema.pick({ low: true, high: true, forks: true, verdict: true, equivalent: true })
    .shape,
  ratio: z.number().describe("The geometric mean of the queries' ratios."),
  seconds: seconds.describe("The total of the queries' times."),
  referenceSeconds: seconds.describe(
    "The total of the queries' times with the axis's first value.",
  ),
  won: count.describe('Comparisons in which it is faster, corrected for their number.'),
  lost: count.describe('Comparisons in which it is slower.'),
  tied: count.describe('Comparisons that showed no difference beyond twice `precisionPercent`.'),
  open: count.describe('Comparisons that are neither won, lost nor tied.'),
  worst: z
    .object({
      query: z.string().describe("The query's name."),
      ratio: z.number().describe('Its ratio.'),
    })
    .optional()
    .describe('The greatest of the losses.'),
  leftOut: z
    .array(z.string())
    .describe(
      'The queries that are in no figure: they failed, disagreed or did not apply, or their answer is unchecked or empty.',
    ),
});

export const answerSchema = z.object({
  id: z.string().describe('The query and its parameter axes.'),
  results: z.array(resultDigestSchema).describe('A digest of each result.'),
});

export const mismatchSchema = z.object({
  query: z.string().describe("The query's name."),
  result: z.string().describe('The result that differs.'),
  cell: z.string().describe("The cell's ID."),
  referenceCell: z
    .string()
    .describe('The cell that it disagrees with, or itself if its answer changes between trials.'),
  columns: z
    .array(z.string())
    .optional()
    .describe('The columns that differ, where they are known.'),
  message: z.string().describe('How they differ, with some of the rows.'),
});

export const storedSchema = z.object({
  name: z.string().describe('The dataset.'),
  format: z.string().describe('The format of this copy.'),
  layout: z.string().describe('Its layout.'),
  version: z.string().optional().describe('The Delta version or Iceberg snapshot that was read.'),
  bytes: count.describe('Its size.'),
  files: count.describe('Its number of files.'),
  partitions: z
    .record(z.string(), count)
    .describe('The partitions that Spark reads it in, by setup.'),
  datanodeBytes: z
    .record(z.string(), count)
    .describe('The bytes that each datanode holds of it, replicas included.'),
});

export type StoredDataset = z.infer<typeof storedSchema>;
export type CellOutcome = z.infer<typeof cellOutcomeSchema>;
export type TaskMetrics = z.infer<typeof taskMetricsSchema>;
export type ResultDigest = z.infer<typeof resultDigestSchema>;
export type CellStatus = z.infer<typeof cellSchema>;
export type Comparison = z.infer<typeof comparisonSchema>;
export type SuiteFigure = z.infer<typeof suiteSchema>;
export type Answer = z.infer<typeof answerSchema>;
export type Mismatch = z.infer<typeof mismatchSchema>;
export type Reason = z.infer<typeof reasonSchema>;

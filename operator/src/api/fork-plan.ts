/** What a fork is told. The rules of plan.ts hold here too. */
import { z } from 'zod';
import { verifySchema } from './benchmark-run.ts';
import { cacheSchema, joinSchema } from './matrix.ts';
import {
  executionSchema,
  planBaseSchema,
  sparkApplicationSchema,
  tablePlanSchema,
} from './plan.ts';
import { sinkSchema } from './query.ts';

const text = z.string();

/** Python's hash of an answer is the same for every API and release, but too slow for more rows. */
export const MAX_PYTHON_HASHED_ROWS = 1_000_000;
/** Marks the hash that a larger DataFrame gets instead. */
export const JVM_HASH_PREFIX = 'xxh64:';

export const cellPlanSchema = executionSchema.extend({
  id: text,
  sink: sinkSchema,
  layout: text,
  cache: cacheSchema,
  join: joinSchema,
  hintDatasets: z.array(text),
  /**
   * Present until the cell's answer has been checked. Cells with the same `reference` folder must
   * agree with the one of the lowest `order`, whose answer the folder keeps.
   */
  check: z
    .object({
      reference: text,
      order: z.int(),
      /** Hash the rows in Python however many they are, as the baseline did. */
      pythonDigest: z.boolean().optional(),
    })
    .optional(),
  /** That folder, in every fork, if the answer is held against another. Every trial must give it. */
  agreesWith: text.optional(),
  /** How it brought down an earlier try at this fork. It is reported as failed, and not run. */
  failure: text.optional(),
});

/** Cells that take turns, trial by trial. `trials[i]` of each comes from the same timed pass. */
export const cellGroupSchema = z.object({
  /** IDs. The first pass is in this order, and so are the cells if their caches do not all fit. */
  cells: z.array(text),
  warmups: z.int(),
  repetitions: z.int(),
  /** A time allowance per cell, which makes that phase's count a maximum. */
  warmupSeconds: z.number().optional(),
  timedSeconds: z.number().optional(),
});

export const forkPlanSchema = planBaseSchema.extend({
  stage: z.literal('fork'),
  spark: sparkApplicationSchema,
  tables: z.array(tablePlanSchema),
  cells: z.array(cellPlanSchema),
  /** In the order to run them. Each cell is in exactly one. */
  groups: z.array(cellGroupSchema),
  /** Draws each block of timed passes, as an order of the positions in a group. */
  seed: text,
  /** 0 for no limit. */
  trialTimeoutSeconds: z.number(),
  onCellFailure: z.enum(['fail', 'continue']),
  verify: verifySchema,
  /** Where each cell's full final plan is kept. */
  plansFolder: text,
});

/** A command line of spark-submit or spark-sql. */
export const submissionSchema = z.object({
  api: z.literal('submit'),
  /** The program and its options. The runner adds settings after them. */
  command: z.array(text),
  /** The application and its arguments. */
  application: z.array(text),
  /** What the options set. */
  conf: z.record(text, text),
  /** Variables to set over the runner's own, and to remove. */
  env: z.record(text, text),
  unset: z.array(text),
  /** Its working folder. A study's job gets a fresh one. */
  folder: text.optional(),
  /** Whether what it prints is an output, as the rows of spark-sql are. */
  printsRows: z.boolean(),
  /** Whether its master may be YARN, where an application outlives its spark-submit. */
  mayUseYarn: z.boolean(),
});

export const checkedCellSchema = cellPlanSchema.pick({ id: true, check: true, agreesWith: true });

/** A fork that is one execution of an unchanged job. */
export const submitPlanSchema = planBaseSchema.extend({
  stage: z.literal('submit'),
  /** The application that checks the outputs. */
  spark: sparkApplicationSchema,
  cell: checkedCellSchema,
  job: submissionSchema,
  /** For a study's job, which runs on the runner's own Spark. */
  study: z
    .object({
      /** The stack's settings, under the job's own. */
      conf: z.record(text, text),
      /** The folders, on the driver and in storage, whose files its working folder gets. */
      code: text,
      upload: text.optional(),
    })
    .optional(),
  /** The settings that the run varies or rests on, which the job has to keep. */
  varied: z.record(text, text),
  /** Paths that the guard sends to scratch. */
  writes: z.array(text),
  /** Among those and the job's tables, the ones that are not compared. */
  ignored: z.array(text),
  /** Milliseconds since 1970. A Delta or Iceberg table among `writes` starts as it was then. */
  clonedAt: z.int(),
  /** A URI that all executors reach. Default: on Hadoop's default file system. */
  scratch: text.optional(),
  /** The jar of guard/. */
  guard: text,
  /** Gets what the job prints. Default: the runner's own output. */
  log: text.optional(),
  ...forkPlanSchema.pick({ trialTimeoutSeconds: true, onCellFailure: true, verify: true }).shape,
});

export type Submission = z.infer<typeof submissionSchema>;
export type SubmitPlan = z.infer<typeof submitPlanSchema>;
export type CellPlan = z.infer<typeof cellPlanSchema>;
export type CellGroup = z.infer<typeof cellGroupSchema>;
export type ForkPlan = z.infer<typeof forkPlanSchema>;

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

export type CellPlan = z.infer<typeof cellPlanSchema>;
export type CellGroup = z.infer<typeof cellGroupSchema>;
export type ForkPlan = z.infer<typeof forkPlanSchema>;

/** Where one typical trial's time went. The runner's fork/profile.py writes it. */
import { z } from 'zod';
import { count } from './fields.ts';

const seconds = z.number().min(0);
const name = z.string().max(200);

/** Stages that run the same operators count as one. */
const stageSchema = z.object({
  /** Those operators, such as `Scan parquet orders > HashAggregate`. */
  name,
  /** On the clock. Stages that run at once share that time. */
  seconds,
  tasks: count,
  spillBytes: count,
  shuffleBytes: count,
  /** The slowest task over the median one, where that is 3 or more, and the time between them. */
  skew: z.number(),
  lagSeconds: seconds,
});

export const profileSchema = z.object({
  seconds,
  /** In which any stage ran. */
  stageSeconds: seconds,
  /** The longest. */
  stages: z.array(stageSchema),
  filesRead: count,
  /** Datasets. */
  broadcasts: z.array(name),
  usedGibSeconds: seconds,
});

export const operatorSchema = z.object({
  depth: count.describe('How far it is below the top of its plan.'),
  name: name.describe('The operator.'),
  seconds: seconds.optional().describe('Its longest timing metric, summed over the tasks.'),
  rows: count.optional().describe('The rows that it gave.'),
});

export type Profile = z.infer<typeof profileSchema>;
export type StageProfile = z.infer<typeof stageSchema>;
export type OperatorLine = z.infer<typeof operatorSchema>;

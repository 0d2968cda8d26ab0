import { z } from 'zod';
import { count, timestamp } from './fields.ts';

export const phaseSchema = z.enum(['Pending', 'Running', 'Succeeded', 'Failed']);

export const conditionSchema = z.object({
  type: z.string().describe('What the condition is about.'),
  status: z.enum(['True', 'False', 'Unknown']).describe('Whether it holds.'),
  reason: z.string().describe('Why, in one word.'),
  message: z.string().describe('Why, as a sentence.'),
  observedGeneration: count.describe('The generation that the condition describes.'),
  lastTransitionTime: timestamp.describe('When `status` last changed.'),
});

export const waitingSchema = z.object({
  reason: z.string().describe('What it waits for, in one word.'),
  object: z.string().describe('The object that it waits for, as Kind/name.'),
  message: z.string().describe('What it waits for, as a sentence.'),
  since: timestamp.describe('When this wait began.'),
});

export const failureSchema = z.object({
  stage: z.string().describe("A stage's name, or spec, stack, benchmark, verify or gate."),
  cell: z.string().optional().describe('The cell at fault.'),
  reason: z.string().describe('The cause, in one word.'),
  message: z.string().describe('The cause, as a sentence.'),
  logTail: z.string().optional().describe("The end of the failed pod's log."),
});

export const stageNameSchema = z.enum([
  'probe',
  'pin',
  'generate',
  'fetch',
  'ingest',
  'preprocess',
  'query',
  'export',
  'sweep',
]);

export const stageStatusSchema = z.object({
  name: stageNameSchema.describe('The stage.'),
  state: z
    .enum(['Pending', 'Running', 'Succeeded', 'Skipped', 'Failed'])
    .describe('Skipped means that its output was already there.'),
  startTime: timestamp.optional().describe('When its Job was made.'),
  seconds: z.number().optional().describe('Wall time of its Job, start-up included.'),
  rows: count.optional().describe('Rows in its output.'),
  attempts: count.optional().describe('How many Jobs it took.'),
  message: z.string().optional().describe('What it is doing.'),
});

const tally = z.record(z.string(), count);

/** read = kept + duplicates + the sum of rejected. */
export const rowAccountSchema = z.object({
  read: count.describe('Rows read: kept + duplicates + rejected.'),
  kept: count.describe('Rows that queries see.'),
  duplicates: count.describe('Rows dropped as equal to a kept one.'),
  rejected: tally.describe(
    'Rejected rows by their first fault: malformed, null, type, pattern or range.',
  ),
  rejectedByColumn: tally.describe('Rejected rows by the column of their first fault.'),
  blankLines: count.describe('Blank lines, which are not rows.'),
  repeatedHeaders: count.describe('Repeated header lines, which are not rows.'),
});

export const warningSchema = z.object({
  reason: z.string().describe('The kind of doubt, in one word.'),
  message: z.string().describe('What is doubtful, and what to do about it.'),
  cells: z.array(z.string()).optional().describe('Some of the cells concerned.'),
});

/** What both kinds report. */
export const commonStatus = {
  observedGeneration: count.optional().describe('The generation that this status describes.'),
  phase: phaseSchema.optional().describe('A summary of the conditions.'),
  conditions: z
    .array(conditionSchema)
    .meta({ 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': ['type'] })
    .optional()
    .describe('Ready on a Pipeline; Admitted, Complete and Failed on a BenchmarkRun.'),
  waiting: waitingSchema.optional().describe('What stands in the way, if anything.'),
  failure: failureSchema.optional().describe('Why it failed. This stays after the pods are gone.'),
  stages: z.array(stageStatusSchema).optional().describe("The Pipeline's stages, in order."),
  datasets: z
    .record(z.string(), rowAccountSchema)
    .optional()
    .describe('Where every row of each dataset went.'),
  warnings: z.array(warningSchema).optional().describe('What makes the data or a figure doubtful.'),
};

export type Phase = z.infer<typeof phaseSchema>;

export type Waiting = z.infer<typeof waitingSchema>;
export type Failure = z.infer<typeof failureSchema>;
export type StageName = z.infer<typeof stageNameSchema>;
export type StageStatus = z.infer<typeof stageStatusSchema>;
export type RowAccount = z.infer<typeof rowAccountSchema>;
export type Warning = z.infer<typeof warningSchema>;

/**
 * What a Job says back, as keys of its ConfigMap (or files of a folder). Each is JSON with a
 * `version`, and is validated like any other input.
 */
import { z } from 'zod';
import { formatSchema, layoutSchema } from './dataset.ts';
import { count } from './fields.ts';
import {
  actionSchema,
  mismatchSchema,
  cellOutcomeSchema,
  planEvidence,
  resultDigestSchema,
  storedSchema,
  taskMetricsSchema,
} from './measurements.ts';
import { operatorSchema, profileSchema } from './profile.ts';
import { rowAccountSchema } from './status.ts';

export const REPORT_VERSION = 1;

/** In `data`; may be written at any time. */
export const PROGRESS_KEY = 'progress.json';
/** In `data`; written before the Job exits with 1. */
export const FAILURE_KEY = 'failure.json';
/** In `binaryData`; counts only once the Job has succeeded. */
export const RESULT_KEY = 'result.json.gz';
/** In `data`; written by the operator once the Job has ended. */
export const OUTCOME_KEY = 'outcome.json';

/** Leaves room for the plan in a ConfigMap's 1 MiB. */
export const MAX_RESULT_BYTES = 600_000;
export const MAX_MESSAGE_LENGTH = 4000;
export const MAX_WARNINGS = 20;

const version = z.literal(REPORT_VERSION);
const seconds = z.number().min(0);
const message = z.string().max(MAX_MESSAGE_LENGTH);
const warnings = z.array(message).max(MAX_WARNINGS);

export const progressReportSchema = z.object({
  version,
  message,
  done: count.optional(),
  total: count.optional(),
  /** Of a fork, once it has timed a trial: how long it will take in all, by its pace so far. */
  expected: z.object({ seconds, verifySeconds: seconds }).optional(),
});

export const failureReportSchema = z.object({
  version,
  reason: z.string().regex(/^[A-Z][A-Za-z]{0,62}$/),
  message,
  cell: message.optional(),
  /** True for a fault of the infrastructure, false for one in the user's code or data. */
  retryable: z.boolean(),
});

/** A marker describes the output whose folder it is in. */
export const markerSchema = z.discriminatedUnion('kind', [
  z.object({ version, kind: z.literal('uploads'), files: count, bytes: count }),
  z.object({ version, kind: z.literal('listings'), files: count, bytes: count }),
  z.object({ version, kind: z.literal('generated'), rows: count, bytes: count }),
  z.object({ version, kind: z.literal('fetched'), files: count, bytes: count, warnings }),
  z.object({
    version,
    kind: z.literal('raw'),
    files: count,
    read: count,
    blankLines: count,
    repeatedHeaders: count,
    warnings,
  }),
  z.object({
    version,
    kind: z.literal('clean'),
    account: rowAccountSchema,
    /** Spark's JSON for the columns. */
    schema: z.string(),
    stored: z.array(
      z.object({
        format: formatSchema,
        layout: z.string(),
        bucket: layoutSchema.shape.bucket,
        seconds,
        files: count,
        bytes: count,
      }),
    ),
    warnings,
  }),
  z.object({
    version,
    kind: z.literal('results'),
    results: z.array(
      z.object({
        name: z.string(),
        rows: count,
        columns: z.array(z.string()),
        /** Too large to pass through the driver, it has no CSV and no typed copy. */
        parquetOnly: z.boolean().optional(),
      }),
    ),
  }),
]);

/** By folder. */
const markers = z.record(z.string(), markerSchema);

export const probeResultSchema = z.object({
  version,
  markers,
  /** Folders that belong to no output: scratch, runs' references, outputs without a valid marker. */
  others: z.array(z.string()),
  /** The identity of each mounted or remote source, by dataset. */
  identities: z.record(z.string(), z.string()),
  /** What Redis holds. */
  exported: z.object({ fingerprint: z.string(), warnings }).optional(),
});

/** Of every stage after the probe: the outputs that it published, if any. */
export const stageResultSchema = z.object({ version, markers, warnings: warnings.optional() });

/** The identity of a dataset is also the fingerprint of its listing. */
export const pinResultSchema = probeResultSchema.pick({
  version: true,
  markers: true,
  identities: true,
});

const settingValues = z.record(z.string().max(200), z.string().max(200));

const cellSamplesSchema = z.object({
  id: z.string(),
  outcome: cellOutcomeSchema,
  reason: message.optional(),
  /** Seconds of each trial, in order. Empty unless the cell was measured. */
  warmups: z.array(z.number().positive()),
  trials: z.array(z.number().positive()),
  /** Of each trial, warm-ups first. */
  recordsRead: z.array(count).optional(),
  cacheSeconds: seconds.optional(),
  /** The datasets that the query used. */
  datasets: z.array(z.string()).optional(),
  actions: z.array(actionSchema).optional(),
  metrics: taskMetricsSchema.optional(),
  plan: z.object(planEvidence).optional(),
  profile: profileSchema.optional(),
  /** Of one trial, in at least the cell's first fork. */
  operators: z.array(operatorSchema).optional(),
  /** By a job's executors, as its event log has it. */
  held: z.object({ coreSeconds: seconds, gibSeconds: seconds }).optional(),
  /** Present when this fork checked the cell's answer. */
  answer: z.array(resultDigestSchema).optional(),
  /** What kept all or a part of a job's output from being compared. */
  unchecked: message.optional(),
  /** How a job stores its outputs otherwise than the reference. The job may be an earlier fork's. */
  otherLayout: z.object({ cell: z.string(), changes: z.array(z.string().max(200)) }).optional(),
  /** Of a job's watched settings, the values that its work ran under, in order. */
  settingsInEffect: z.record(z.string(), z.array(z.string().max(200))).optional(),
});

export const forkResultSchema = z.object({
  version,
  applicationId: z.string().max(200),
  /** Of spark, java and python. */
  versions: z.record(z.string().max(40), z.string().max(100)),
  verifySeconds: seconds,
  /** The median time from one timed trial's end to the next one's start. */
  betweenTrialsSeconds: seconds.optional(),
  /** The copies of datasets that it read, if it is the first fork of its setup. */
  stored: z.array(storedSchema.extend({ partitions: count })).optional(),
  /** Likewise: what was set for the application, and the defaults of Spark SQL's other settings. */
  settings: z.object({ given: settingValues, defaults: settingValues }).optional(),
  /** It lacks those that another cell's mismatch has ended. */
  cells: z.array(cellSamplesSchema),
  mismatches: z.array(mismatchSchema.omit({ query: true })).optional(),
});

export type ProgressReport = z.infer<typeof progressReportSchema>;
export type FailureReport = z.infer<typeof failureReportSchema>;
export type Marker = z.infer<typeof markerSchema>;
export type Markers = z.infer<typeof markers>;
export type ProbeResult = z.infer<typeof probeResultSchema>;
export type PinResult = z.infer<typeof pinResultSchema>;
export type StageResult = z.infer<typeof stageResultSchema>;
export type CellSamples = z.infer<typeof cellSamplesSchema>;
export type ForkResult = z.infer<typeof forkResultSchema>;

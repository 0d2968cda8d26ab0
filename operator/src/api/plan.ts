/**
 * What a Job is told: one JSON file, written by the operator and read by `stages/` or the runner.
 * Folders are absolute paths in `storage`. A change that old readers would misread needs a new version.
 * `npm run generate` writes the runner's types, plan.py, from these schemas, fork-plan.ts and submit-plan.ts.
 */
import { z } from 'zod';
import { cleanSchema, columnSchema, formatSchema, layoutSchema } from './dataset.ts';
import { resultSchema, sinkSchema } from './query.ts';
import { b2Schema, externalSchema, httpSchema, secretKey } from './source.ts';

export const PLAN_VERSION = 1;

/** In a setting, these stand for what only the runner can know. */
export const RUNNER_VARIABLE =
  /\$\((POD_IP|POD_NAME|AWS_CREDENTIAL_CHAIN|(?:DELTA|ICEBERG)_PACKAGE)\)/g;

const text = z.string();
const textByKey = z.record(text, text);

export const planBaseSchema = z.object({
  version: z.literal(PLAN_VERSION),
  /** Where progress, failure and result go; see report.ts. */
  report: z.union([
    z.object({ configMap: z.object({ namespace: text, name: text }) }),
    z.object({ folder: text }),
  ]),
  storage: z.object({
    /** Such as hdfs://host:8020 or file://. */
    fileSystem: text,
    /** Such as http://host:9870; empty in local mode. */
    webHdfs: text,
    /** This attempt's own folder. The Job empties it first and removes it last. */
    scratch: text,
  }),
});

/** Files under a folder that is mounted in the pod, or all files of a folder in HDFS. */
const sourceFilesSchema = z.discriminatedUnion('in', [
  z.object({
    in: z.literal('mount'),
    folder: text,
    pattern: text,
    identifyBy: z.enum(['metadata', 'content']),
  }),
  z.object({ in: z.literal('hdfs'), folder: text }),
]);

const remoteSourceSchema = z.discriminatedUnion('in', [
  httpSchema.extend({ in: z.literal('http') }),
  b2Schema.extend({ in: z.literal('b2') }),
]);

const anySource = z.union([sourceFilesSchema, remoteSourceSchema]);

/** As ReadSpec in reader/core. */
export const readSpecSchema = z.object({
  columns: z.array(
    z.object({
      name: text,
      from: z.array(text),
      required: z.boolean(),
      position: z.int().optional(),
    }),
  ),
  delimiter: text.optional(),
  encoding: text.optional(),
  header: z.boolean(),
  text: z.boolean(),
  escape: text.optional(),
  keepBlankLines: z.boolean().optional(),
});

const redisAddressSchema = z.object({ host: text, port: z.int() });

export const probePlanSchema = planBaseSchema.extend({
  stage: z.literal('probe'),
  sources: z.array(z.object({ dataset: text, files: anySource })),
  redis: redisAddressSchema.optional(),
});

export const fetchPlanSchema = planBaseSchema.extend({
  stage: z.literal('fetch'),
  datasets: z.array(
    z.object({
      name: text,
      files: anySource,
      /** What the probe saw; the stage fails if the files have changed since. */
      identity: text.optional(),
      /** Of the files' encryption. */
      key: secretKey.optional(),
      output: text,
    }),
  ),
});

export const ingestPlanSchema = planBaseSchema.extend({
  stage: z.literal('ingest'),
  /** Such as http://host:8080. */
  nifi: text,
  datasets: z.array(
    z.object({
      name: text,
      files: sourceFilesSchema,
      /** What the probe saw of mounted files; the stage fails if they have changed since. */
      identity: text.optional(),
      read: readSpecSchema,
      output: text,
    }),
  ),
});

export const exportPlanSchema = planBaseSchema.extend({
  stage: z.literal('export'),
  redis: redisAddressSchema,
  fingerprint: text,
  results: z.array(z.object({ name: text, file: text })),
});

export const sweepPlanSchema = planBaseSchema.extend({
  stage: z.literal('sweep'),
  remove: z.array(text),
});

export const sparkApplicationSchema = z.object({
  name: text,
  /** Everything that the session needs, spark.master included. */
  conf: textByKey,
  /** How many executors to wait for; 0 in local mode. */
  executors: z.int(),
  startTimeoutSeconds: z.number(),
  /** Where a standalone master lists its applications, as JSON. */
  masterPage: text.optional(),
  /** The version of Spark that was asked for. */
  sparkVersion: text.optional(),
});

export const pinPlanSchema = planBaseSchema.extend({
  stage: z.literal('pin'),
  /** Settings for Hadoop's client and its jars; no executor is needed. */
  conf: textByKey,
  /** Gets a folder for each dataset, named after all that its rows depend on. */
  listings: text,
  datasets: z.array(
    externalSchema
      .pick({ uri: true, format: true, where: true })
      .extend({ name: text, version: text.optional(), revision: text.optional() }),
  ),
});

export const generatePlanSchema = planBaseSchema.extend({
  stage: z.literal('generate'),
  /** A folder of the user's files, on the driver's disk. */
  code: text,
  /** Hadoop client settings, as spark.hadoop.* keys; no executor is needed. */
  conf: textByKey,
  datasets: z.array(
    z.object({
      name: text,
      function: text,
      rows: z.int(),
      seed: z.int(),
      /** Whether the function yields plain lines. */
      text: z.boolean(),
      output: text,
    }),
  ),
});

export const sparkIngestPlanSchema = planBaseSchema.extend({
  stage: z.literal('ingest'),
  /** Its spark.jars has the reader. */
  spark: sparkApplicationSchema,
  /** A folder holds a dataset's files, or a listing of them. */
  datasets: z.array(z.object({ name: text, folder: text, read: readSpecSchema, output: text })),
});

const { name: layoutName, bucket, repartition } = layoutSchema.shape;

export const preprocessPlanSchema = planBaseSchema.extend({
  stage: z.literal('preprocess'),
  spark: sparkApplicationSchema,
  datasets: z.array(
    z.object({
      name: text,
      /** The output of ingest. */
      input: text,
      columns: z.array(columnSchema),
      nullValues: z.array(text).optional(),
      clean: cleanSchema,
      formats: z.array(formatSchema),
      /** Besides plain. */
      layouts: z.array(z.object({ name: layoutName, bucket, repartition })),
      /** Gets `<format>/<layout>/` and `rejected/`. */
      output: text,
    }),
  ),
});

/** A clean dataset, which is read plain in a layout that it lacks; or the listing of a table. */
export const tablePlanSchema = z.object({ name: text, folder: text });

export const formSchema = z.discriminatedUnion('api', [
  z.object({ api: z.literal('sql'), text, /** For error messages. */ file: text }),
  z.object({ api: z.enum(['dataframe', 'rdd']), function: text }),
]);

/** One way of running one query. */
export const executionSchema = z.object({
  /** A folder of the user's files. Modules of different folders never see each other. */
  code: text,
  form: formSchema,
  /** For a dataset, the one to read under its name. */
  tables: textByKey.optional(),
  results: z.array(resultSchema),
  params: textByKey,
  /** Run-time settings, undone afterwards. */
  conf: textByKey,
  format: formatSchema,
});

export const queryPlanSchema = planBaseSchema.extend({
  stage: z.literal('query'),
  spark: sparkApplicationSchema,
  tables: z.array(tablePlanSchema),
  /** Each output gets `<result>.csv` and `<result>.jsonl`. */
  queries: z.array(executionSchema.extend({ name: text, sink: sinkSchema, output: text })),
});

export type PlanBase = z.infer<typeof planBaseSchema>;
export type SourceFiles = z.infer<typeof sourceFilesSchema>;
export type RemoteSource = z.infer<typeof remoteSourceSchema>;
export type ReadSpec = z.infer<typeof readSpecSchema>;
export type RedisAddress = z.infer<typeof redisAddressSchema>;
export type ProbePlan = z.infer<typeof probePlanSchema>;
export type FetchPlan = z.infer<typeof fetchPlanSchema>;
export type IngestPlan = z.infer<typeof ingestPlanSchema>;
export type ExportPlan = z.infer<typeof exportPlanSchema>;
export type SweepPlan = z.infer<typeof sweepPlanSchema>;
export type SparkApplication = z.infer<typeof sparkApplicationSchema>;
export type PinPlan = z.infer<typeof pinPlanSchema>;
export type GeneratePlan = z.infer<typeof generatePlanSchema>;
export type SparkIngestPlan = z.infer<typeof sparkIngestPlanSchema>;
export type PreprocessPlan = z.infer<typeof preprocessPlanSchema>;
export type TablePlan = z.infer<typeof tablePlanSchema>;
export type Form = z.infer<typeof formSchema>;
export type Execution = z.infer<typeof executionSchema>;
export type QueryPlan = z.infer<typeof queryPlanSchema>;

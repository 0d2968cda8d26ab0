import { z } from 'zod';
import { GROUP } from '../kube/group.ts';
import type { KubeObject } from '../kube/objects.ts';
import { fingerprint } from '../util/hash.ts';
import type { Code } from './code.ts';
import { datasetSchema, formatSchema, layoutSchema } from './dataset.ts';
import {
  count,
  sha256Digest,
  distinctList,
  duration,
  namedList,
  objectName,
  textMap,
} from './fields.ts';
import { isJob, querySchema } from './query.ts';
import { stackSchema } from './stack.ts';
import { commonStatus } from './status.ts';

/** A new value makes the Pipeline look at its sources again, and retry what failed. */
export const REQUESTED_AT = `${GROUP}/requested-at`;
/** The same request, made by a BenchmarkRun with its UID. */
export const REQUESTED_BY = `${GROUP}/requested-by`;

/** With any value, the stack has no pods unless a run needs it. Its volumes stay. */
export const STOPPED = `${GROUP}/stopped`;

/** The reason that a Pipeline waits with until the CLI has uploaded its files. */
export const AWAITING_UPLOAD = 'AwaitingUpload';

export const DEFAULT_START_TIMEOUT = '15m';

export const MAX_QUERIES = 128;

export const runThroughSchema = z.enum(['ingest', 'preprocess', 'query', 'export']);

export const pipelineSpecSchema = z.strictObject({
  code: z
    .strictObject({ configMap: objectName.describe('A ConfigMap of .py and .sql files.') })
    .optional()
    .describe('The code that queries and generators name.'),
  params: textMap
    .optional()
    .describe('Default parameters: `:name` in SQL, `params[name]` in Python.'),
  datasets: namedList(datasetSchema, 0, 32)
    .default([])
    .describe('The data, and how to clean it. A `submit` job needs none.'),
  uploads: z
    .array(sha256Digest)
    .max(256)
    .optional()
    .describe('The scripts, jars and tables that the CLI uploads. It sets this from their paths.'),
  formats: distinctList(formatSchema, 3)
    .default(['parquet'])
    .describe('The formats that clean data is stored in.'),
  layouts: namedList(layoutSchema, 0, 16)
    .default([])
    .describe('Ways to store clean data besides `plain`.'),
  ingest: z
    .strictObject({
      engine: z
        .enum(['nifi', 'spark'])
        .default('nifi')
        .describe('Whether NiFi or Spark reads the sources.'),
    })
    .prefault({})
    .describe('How sources reach HDFS.'),
  runThrough: runThroughSchema.default('export').describe('The last stage to run.'),
  queries: namedList(querySchema, 0, MAX_QUERIES)
    .default([])
    .describe('The queries to run on the data.'),
  stack: stackSchema.prefault({}).describe('The servers.'),
  timeouts: z
    .strictObject({
      start: duration
        .default(DEFAULT_START_TIMEOUT)
        .describe('How long to wait for a server, a pod or a missing object.'),
      stage: duration.default('6h').describe("How long one stage's Job may run."),
    })
    .prefault({})
    .describe('When to give up.'),
});

const outputSchema = z.object({
  name: z.string().describe('The dataset or query.'),
  kind: z.string().describe('listings, uploads, generated, fetched, raw, clean or results.'),
  fingerprint: z.string().describe('A hash of all that the output depends on.'),
  path: z.string().describe('Its folder in HDFS.'),
});

export const pipelineStatusSchema = z.object({
  ...commonStatus,
  revision: z
    .string()
    .optional()
    .describe(
      'A hash of the spec, the code and the `requested-at` annotation that this status describes.',
    ),
  requestedAt: z
    .string()
    .optional()
    .describe('The `stagewatch.dev/requested-at` annotation that this status answers.'),
  stage: z.string().optional().describe('The stage that is running or failed.'),
  outputs: z.array(outputSchema).optional().describe('What the stages have published.'),
  results: z.record(z.string(), count).optional().describe('The number of rows in each result.'),
  endpoints: z
    .record(z.string(), z.string())
    .optional()
    .describe('Addresses of the servers inside the cluster.'),
});

export type PipelineSpec = z.infer<typeof pipelineSpecSchema>;
export type PipelineStatus = z.infer<typeof pipelineStatusSchema>;

/** As the API server holds it: the spec is unchecked until parsed. */
export interface Pipeline extends KubeObject {
  spec: unknown;
  status?: PipelineStatus;
}

/** Such a Pipeline has no results, and so no use for Redis. */
export function hasOnlyJobs({ queries }: PipelineSpec): boolean {
  return queries.length > 0 && queries.every(isJob);
}

/** Changes with the spec and with the code. A run stores it under `EXPECTS_PIPELINE`. */
export function definitionOf({ metadata }: Pipeline, code: Code | undefined): string {
  return fingerprint([metadata.uid, metadata.generation, code]);
}

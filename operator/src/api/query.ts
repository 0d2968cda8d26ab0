import { z } from 'zod';
import {
  atMostOneOf,
  identifier,
  label,
  namedList,
  pythonFunction,
  textMap,
  withRules,
} from './fields.ts';
import { type Job, jobOfSubmit } from './job.ts';
import { serverSchema, type Submit, submitSchema, writeSchema } from './submit.ts';

/** In order of preference, where a query has several forms and none is asked for. */
export const apiSchema = z.enum(['sql', 'dataframe', 'rdd']);

const forms = {
  sql: z
    .string()
    .min(1)
    .max(65_536)
    .optional()
    .describe('SQL text. Each query statement is a result; the others are set-up.'),
  sqlFile: z
    .string()
    .min(1)
    .max(1024)
    .optional()
    .describe(
      "A file of SQL in the Pipeline's code. The CLI also takes a path, such as ../sql/q.sql.",
    ),
  dataframe: pythonFunction
    .optional()
    .describe('A Python `f(spark, tables, params)` on DataFrames.'),
  rdd: pythonFunction.optional().describe('A Python `f(spark, tables, params)` on RDDs.'),
  submit: submitSchema
    .optional()
    .describe('An unchanged spark-submit or spark-sql job. Only a BenchmarkRun runs it.'),
};

const formsSchema = withRules(
  z.strictObject({
    ...forms,
    tables: z
      .record(identifier, identifier)
      .meta({ maxProperties: 64 })
      .optional()
      .describe(
        "Maps a dataset that the query names to another one to read in its place. A variant with only this runs the query's own code.",
      ),
  }),
  atMostOneOf('sql', 'sqlFile'),
);

export const sinkSchema = z.enum(['collect', 'noop', 'csv', 'parquet']);

const partitionColumns = z.array(z.string().min(1).max(128)).max(16).optional();

export const resultSchema = z.strictObject({
  name: label.describe("The result's file name in HDFS and its key in Redis."),
  columns: z
    .array(z.string().min(1).max(128))
    .min(1)
    .max(500)
    .optional()
    .describe('Column names, in order. Needed for tuples, which have none of their own.'),
  ordered: z
    .boolean()
    .optional()
    .describe(
      "Whether the order of rows is part of the answer. Default: rows must follow the reference's sort keys, if it has any.",
    ),
  partitionBy: partitionColumns.describe("Overrides the query's `partitionBy` for this result."),
});

export const querySchema = withRules(
  z.strictObject({
    name: label.describe("The query's name."),
    ...forms,
    variants: z
      .record(label, formsSchema)
      .meta({ maxProperties: 16 })
      .optional()
      .describe('Rewrites of the same question, compared by the `variant` axis.'),
    api: apiSchema
      .optional()
      .describe(
        'The API to use unless a run varies it. Default: the first of sql, dataframe and rdd that the query has.',
      ),
    results: namedList(resultSchema, 1, 16)
      .optional()
      .describe('What the query returns. Default: one result, named as the query.'),
    sink: sinkSchema
      .default('collect')
      .describe(
        'What a trial does with the rows: fetch them, discard them, or write them to a scratch folder.',
      ),
    partitionBy: partitionColumns.describe(
      'The columns by which `sink: parquet` partitions its output.',
    ),
    hintDatasets: z
      .array(identifier)
      .max(32)
      .optional()
      .describe('The datasets that the `join` axis puts its hint on.'),
    writes: z
      .array(writeSchema)
      .max(32)
      .optional()
      .describe(
        'Outputs of a `submit` job, to name them in reports or to ignore them. All are found anyway.',
      ),
    allow: z
      .array(serverSchema)
      .max(32)
      .optional()
      .describe(
        'Servers that a `submit` job may really reach, as HOST or HOST:PORT. A `*` in HOST stands for any text.',
      ),
    unguarded: z
      .boolean()
      .optional()
      .describe('Run a `submit` job even where one of the barriers around it cannot be put up.'),
    conf: textMap.optional().describe('Run-time Spark settings for this query.'),
  }),
  atMostOneOf('sql', 'sqlFile'),
);

export type Api = z.infer<typeof apiSchema>;
export type Forms = z.infer<typeof formsSchema> & {
  /** A command line that runs on this machine. No resource holds one, since it names local folders. */
  job?: Job;
};
export type Result = z.infer<typeof resultSchema>;
export type Query = z.infer<typeof querySchema>;

export function resultsOf(query: Query): Result[] {
  const { name, results = [{ name }], partitionBy } = query;
  return results.map((result) => ({ ...(partitionBy && { partitionBy }), ...result }));
}

export function everyForm(query: Query): Forms[] {
  return [query, ...Object.values(query.variants ?? {})];
}

export function submitsOf(query: Query): Submit[] {
  return everyForm(query).flatMap(({ submit }) => submit ?? []);
}

export function jobOf({ job, submit }: Forms): Job | undefined {
  return job ?? (submit && jobOfSubmit(submit));
}

export function isJob(query: Query): boolean {
  return everyForm(query).some(jobOf);
}

/** The queries, with the forms of each and of each of its variants changed. */
export async function mapForms(
  queries: Query[],
  change: <F extends Forms>(forms: F) => Promise<F>,
): Promise<Query[]> {
  const changed: Query[] = [];
  for (const query of queries) {
    const variants: Record<string, Forms> = {};
    for (const [name, forms] of Object.entries(query.variants ?? {}))
      variants[name] = await change(forms);
    changed.push({ ...(await change(query)), ...(query.variants && { variants }) });
  }
  return changed;
}

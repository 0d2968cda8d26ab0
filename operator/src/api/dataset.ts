import { z } from 'zod';
import {
  configMapKey,
  exactlyOneOf,
  identifier,
  namedList,
  objectName,
  pythonFunction,
  scalarText,
  withRules,
} from './fields.ts';

const volumePath = withRules(z.string().min(1).max(1024), {
  cel: "!self.startsWith('/') && !('/' + self + '/').contains('/../')",
  message: 'must stay inside the volume: no leading / and no ..',
  holds: (path) => !path.startsWith('/') && !`/${path}/`.includes('/../'),
});

export const sourceSchema = withRules(
  z.strictObject({
    generate: z
      .strictObject({
        function: pythonFunction.describe("A Python `f(rows, seed)` that yields the file's rows."),
        rows: z.int().min(0).describe('How many rows to make.'),
        seed: z.int().default(1).describe('The same seed gives the same rows.'),
      })
      .optional()
      .describe("Rows made by a function in the Pipeline's code."),
    volume: z
      .strictObject({
        claimName: objectName.describe('A PersistentVolumeClaim, mounted read-only.'),
        path: volumePath.describe("A file, folder or glob, relative to the volume's root."),
      })
      .optional()
      .describe('Files on a volume.'),
    configMap: z
      .strictObject({
        name: objectName.describe('Name of the ConfigMap.'),
        key: configMapKey.describe('The key that holds the file.'),
      })
      .optional()
      .describe('A small file held in a ConfigMap.'),
    file: z
      .string()
      .min(1)
      .max(4096)
      .optional()
      .describe('A file, folder or glob on your machine. Only through the CLI, which uploads it.'),
    upload: z
      .strictObject({
        digest: z
          .string()
          .regex(/^[0-9a-f]{64}$/)
          .describe("SHA-256 over the files' names and contents."),
      })
      .optional()
      .describe('Files that the CLI uploads. It sets this in place of `file` and `--data`.'),
    revision: scalarText.optional().describe('Change it to read the source again.'),
  }),
  exactlyOneOf('generate', 'volume', 'configMap', 'file', 'upload'),
);

export const csvSchema = z.strictObject({
  delimiter: z.string().length(1).optional().describe('The separator. Default: detected.'),
  encoding: z.string().max(40).optional().describe('Such as windows-1252. Default: detected.'),
  header: z
    .boolean()
    .optional()
    .describe('False if the files have no header; columns are then taken in order.'),
  nullValues: z
    .array(z.string().max(64))
    .max(32)
    .optional()
    .describe(
      'Text that means null, besides an empty cell. Default: NA, N/A and NULL, except in string columns.',
    ),
});

export const columnSchema = z.strictObject({
  name: identifier.describe("The column's name in queries."),
  from: z
    .array(z.string().min(1).max(256))
    .min(1)
    .max(16)
    .optional()
    .describe('Headers to read it from; the first that a file has is used. Default: the name.'),
  type: z
    .enum(['string', 'int', 'long', 'double', 'decimal', 'boolean', 'date', 'timestamp'])
    .default('string')
    .describe('The type that the text is cast to. A row whose text does not fit is rejected.'),
  required: z
    .boolean()
    .default(false)
    .describe('Refuse files without it; reject rows where it is null.'),
  pattern: z
    .string()
    .max(1024)
    .optional()
    .describe('Reject rows whose text has no match of this Java regular expression.'),
  formats: z
    .array(z.string().max(64))
    .min(1)
    .max(16)
    .optional()
    .describe('Spark date patterns, tried in order. Default: ISO 8601.'),
  min: z.number().optional().describe('Reject rows with a smaller number.'),
  max: z.number().optional().describe('Reject rows with a greater number.'),
  expr: z
    .string()
    .max(4096)
    .optional()
    .describe("Spark SQL over the columns' raw text, applied before the cast."),
});

export const cleanSchema = z.strictObject({
  deduplicate: z
    .boolean()
    .default(false)
    .describe('Keep one of each set of rows that are equal in every column.'),
  maxRejectedPercent: z
    .number()
    .min(0)
    .max(100)
    .default(10)
    .describe('Fail when more rows than this are rejected. Duplicates do not count.'),
});

export const datasetSchema = z.strictObject({
  name: identifier.describe('The SQL view, and the key in `tables`.'),
  source: sourceSchema.describe('Where the files are.'),
  csv: csvSchema.prefault({}).describe('How to read the files.'),
  columns: namedList(columnSchema, 1, 500).describe('The columns to keep; no others are ingested.'),
  clean: cleanSchema.prefault({}).describe('What to do about bad and repeated rows.'),
});

export const formatSchema = z.enum(['avro', 'parquet', 'csv']);

const partitioning = z.strictObject({
  by: z.array(identifier).min(1).max(16).describe('The columns to hash.'),
  count: z.int().min(1).max(10_000).describe('How many buckets or partitions.'),
});

/** The layout that every dataset has. */
export const PLAIN_LAYOUT = 'plain';

export const layoutSchema = withRules(
  z.strictObject({
    name: identifier.describe('The value of the `layout` axis.'),
    datasets: z
      .array(identifier)
      .min(1)
      .max(32)
      .describe('The datasets stored this way; the others stay plain.'),
    bucket: partitioning.optional().describe('Store as a bucketed table.'),
    repartition: partitioning.optional().describe('Store repartitioned, one file per partition.'),
  }),
  exactlyOneOf('bucket', 'repartition'),
);

export type Source = z.infer<typeof sourceSchema>;
export type CsvOptions = z.infer<typeof csvSchema>;
export type Column = z.infer<typeof columnSchema>;
export type Clean = z.infer<typeof cleanSchema>;
export type Dataset = z.infer<typeof datasetSchema>;
export type Format = z.infer<typeof formatSchema>;
export type Layout = z.infer<typeof layoutSchema>;

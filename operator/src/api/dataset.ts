import { z } from 'zod';
import { exactlyOneOf, identifier, namedList, withRules } from './fields.ts';
import { decryptSchema, type ExternalSource, sourceSchema } from './source.ts';

const encoding = z.string().max(40).optional().describe('Such as windows-1252. Default: detected.');

export const csvSchema = z.strictObject({
  delimiter: z.string().length(1).optional().describe('The separator. Default: detected.'),
  encoding,
  header: z
    .boolean()
    .optional()
    .describe('False if the files have no header; columns are then taken in order.'),
  escape: z
    .enum(['\\'])
    .optional()
    .describe(
      'The character that escapes a quote inside a quoted cell, as in files that Spark writes. Default: a quote is escaped by doubling it.',
    ),
  keepBlankLines: z
    .boolean()
    .optional()
    .describe('In a file of one column, read a blank line as a null. Default: it is dropped.'),
  nullValues: z
    .array(z.string().max(64))
    .max(32)
    .optional()
    .describe(
      'Text that means null, besides an empty cell. Default: NA, N/A, NULL and the like, except in string columns.',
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
  position: z
    .int()
    .min(1)
    .max(20_000)
    .optional()
    .describe(
      'Read the cell at this position, counting from 1. Use it if the header is missing or not unique.',
    ),
  type: z
    .enum(['string', 'int', 'long', 'double', 'decimal', 'boolean', 'date', 'timestamp'])
    .default('string')
    .describe('The type that the text is cast to. A row whose text does not fit is rejected.'),
  required: z
    .boolean()
    .default(false)
    .describe('Refuse files that lack this column, and reject rows in which it is null.'),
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
    .describe('Spark date patterns, tried in order. Default: the usual spellings.'),
  dateOrder: z
    .enum(['dayFirst', 'monthFirst'])
    .optional()
    .describe("How to read 01/02/2024. Default: as the column's other dates show."),
  decimalMark: z
    .enum(['point', 'comma'])
    .optional()
    .describe("How to read 1.234 and 1,234. Default: as the column's other numbers show."),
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
    .default(0)
    .describe('Fail when more than this percentage of rows is rejected. Duplicates do not count.'),
});

export const datasetSchema = withRules(
  z.strictObject({
    name: identifier.describe('The SQL view, and the key in `tables`.'),
    source: sourceSchema.describe('Where the files are.'),
    decrypt: decryptSchema.optional().describe('The files are encrypted with AES-GCM.'),
    csv: csvSchema.prefault({}).describe('How to read the files.'),
    text: z
      .strictObject({ encoding })
      .optional()
      .describe('Read each line whole, into the column `line`, instead of as CSV.'),
    columns: namedList(columnSchema, 1, 500)
      .optional()
      .describe('The columns to keep; no others are ingested. Needed for CSV files.'),
    clean: cleanSchema.prefault({}).describe('What to do about bad and repeated rows.'),
  }),
  {
    cel: 'has(self.columns) || has(self.text) || has(self.source.external) || has(self.source.table)',
    message: 'set columns, or text',
    holds: ({ columns, text, source }) =>
      (columns ?? text ?? source.external ?? source.table) !== undefined,
  },
);

export const formatSchema = z.enum(['avro', 'parquet', 'csv']);

export const partitioning = z.strictObject({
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

export type CsvOptions = z.infer<typeof csvSchema>;
export type Column = z.infer<typeof columnSchema>;
export type Clean = z.infer<typeof cleanSchema>;
export type Dataset = z.infer<typeof datasetSchema>;
export type Format = z.infer<typeof formatSchema>;
export type Layout = z.infer<typeof layoutSchema>;

/** Whether queries read the source itself, with neither ingest nor preprocess. */
export function isInPlace(dataset: Dataset): boolean {
  const external = externalOf(dataset);
  return external !== undefined && external.format !== 'csv';
}

/** Starts the `uri` of a table that is known by its name. */
export const IN_CATALOG = 'table:';

export function externalOf({ source: { external, table } }: Dataset): ExternalSource | undefined {
  if (!table) return external;
  const { name, ...slice } = table;
  return { uri: IN_CATALOG + name, ...slice };
}

export function externalsOf(datasets: Dataset[]): ExternalSource[] {
  return datasets.flatMap((dataset) => externalOf(dataset) ?? []);
}

export function columnsOf({ columns }: Dataset): Column[] {
  return columns ?? [{ name: 'line', type: 'string', required: false }];
}

/** What queries read unless a run says otherwise. */
export function preferredFormat(formats: Format[]): Format {
  return formats.includes('parquet') ? 'parquet' : (formats[0] ?? 'parquet');
}

/** A job that is run as it stands, by spark-submit. */
import { z } from 'zod';
import { sha256Digest, scalarText, textMap } from './fields.ts';

/** spark-submit would take a leading - for an option, and a comma for the end of a list's item. */
const location = z
  .string()
  .max(1024)
  .regex(/^[^-,\n][^,\n]*$/, 'must be one path or URI');

const locations = z.array(location).max(64).optional();

export const submitSchema = z.strictObject({
  application: location.describe(
    "A script or a jar: a URI, or a file of the Pipeline's code or of `upload`. A .sql file runs in spark-sql.",
  ),
  mainClass: z.string().min(1).max(512).optional().describe("The jar's entry point."),
  args: z
    .array(scalarText)
    .max(256)
    .optional()
    .describe(
      "Its arguments. `{output}` is a fresh folder, `{datasets.NAME}` a dataset's, and `{params.KEY}` a parameter.",
    ),
  conf: textMap.optional().describe("Spark settings, on top of the stack's."),
  env: textMap.optional().describe('Variables for its driver.'),
  pyFiles: locations.describe('As --py-files.'),
  jars: locations.describe('As --jars.'),
  files: locations.describe('As --files.'),
  archives: locations.describe('As --archives.'),
  packages: locations.describe('As --packages: Maven coordinates, fetched off the clock.'),
  upload: sha256Digest
    .optional()
    .describe("Among the Pipeline's `uploads`, the files of its working folder. The CLI sets it."),
});

export const writeSchema = z.strictObject({
  uri: z
    .string()
    .max(1024)
    .regex(/^[^\n*]+$/, 'must name a folder or a file')
    .describe('A folder or file that the job writes.'),
  ignore: z.boolean().optional().describe('Do not compare it.'),
});

/** Nothing in one means anything to a shell, through which YARN passes it. */
export const serverSchema = z
  .string()
  .max(256)
  .regex(
    /^(([\w*][\w.*-]*|\[[\dA-Fa-f:]+\])(:\d{1,5})?|[/@][\w./*@+-]+)$/,
    "must be HOST, HOST:PORT or a Unix socket's path",
  );

export type Submit = z.infer<typeof submitSchema>;
export type Write = z.infer<typeof writeSchema>;

export const FILE_LISTS = ['pyFiles', 'jars', 'files', 'archives'] as const;
export const PLACEHOLDER = /\{(datasets|params)\.([^{}]+)\}/g;

/** As opposed to a URI or Maven coordinates. */
export function isPlainPath(location: string): boolean {
  return !/^[\w.+-]+:/.test(location);
}

/** The job with each file that it names by a plain path renamed. Spark's #alias stays. */
export function mapPaths(submit: Submit, rename: (path: string) => string): Submit {
  const renamed = (location: string) =>
    isPlainPath(location) ? location.replace(/^[^#]+/, rename) : location;
  const lists = FILE_LISTS.flatMap((field) =>
    submit[field] ? [[field, submit[field].map(renamed)] as const] : [],
  );
  return { ...submit, application: renamed(submit.application), ...Object.fromEntries(lists) };
}

export function pathsOf(submit: Submit): string[] {
  const locations = [submit.application, ...FILE_LISTS.flatMap((field) => submit[field] ?? [])];
  return locations.filter(isPlainPath).map((location) => location.replace(/#.*/s, ''));
}

/** Such as `datasets.orders`. */
export function placeholdersOf({ args = [] }: Submit): string[] {
  return args.flatMap((arg) => [...arg.matchAll(PLACEHOLDER)].map(([all]) => all.slice(1, -1)));
}

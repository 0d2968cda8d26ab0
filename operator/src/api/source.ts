import { z } from 'zod';
import {
  sha256Digest,
  configMapKey,
  exactlyOneOf,
  objectName,
  objectRef,
  pythonFunction,
  scalarText,
  withRules,
} from './fields.ts';

const volumePath = withRules(z.string().min(1).max(1024), {
  cel: "!self.startsWith('/') && !('/' + self + '/').contains('/../')",
  message: 'must stay inside the volume: no leading / and no ..',
  holds: (path) => !path.startsWith('/') && !`/${path}/`.includes('/../'),
});

/** A spec is no place for a password, so the host may have no user before it. */
const webAddress = z
  .string()
  .max(4096)
  .regex(/^https?:\/\/[^/?#@\s]+([/?#].*)?$/, 'must be an http or https URL, with no password');

export const secretKey = z.strictObject({
  name: objectName.describe('Name of the Secret, in the same namespace.'),
  key: configMapKey.describe('The key that holds the value.'),
});

export const httpSchema = z.strictObject({
  url: webAddress.describe("The file's address. Redirects are followed."),
  secretRef: secretKey
    .optional()
    .describe('The value of the Authorization header, such as `Bearer TOKEN`.'),
});

export const b2Schema = z.strictObject({
  bucket: z
    .string()
    .regex(/^[A-Za-z0-9][A-Za-z0-9.-]{0,62}$/, 'must be the name of a bucket')
    .describe("The bucket's name."),
  file: z.string().min(1).max(1024).describe("The file's name in the bucket."),
  secretRef: objectRef.describe('A Secret with the keys `keyId` and `applicationKey`.'),
  endpoint: webAddress
    .default('https://api.backblazeb2.com')
    .describe('The URL of the B2 API, at which the key is authorized.'),
});

const awsRegion = z.string().regex(/^[a-z0-9-]{1,40}$/, 'must be a region, such as eu-west-1');

export const externalSchema = z.strictObject({
  uri: z
    .string()
    .max(2048)
    .regex(
      /^((s3a|gs):\/\/[a-z0-9][a-z0-9._-]*|abfss:\/\/[a-z0-9-]+@[a-z0-9.-]+|hdfs:\/\/[A-Za-z0-9][A-Za-z0-9._:-]*|file:\/\/|upload:[0-9a-f]{64})(\/[^[\]{}\\]*)?$/,
      'must be a URI of s3a, gs, abfss, hdfs or file, with no password, and no wildcard but * and ?',
    )
    .describe(
      'A folder, file or glob at `s3a://`, `hdfs://`, `gs://` or `abfss://`. The CLI also takes `file://`.',
    ),
  format: z
    .enum(['parquet', 'avro', 'csv', 'orc', 'json', 'delta', 'iceberg'])
    .optional()
    .describe(
      "The table's format. CSV is ingested and cleaned, not read in place. Default: Avro, ORC or JSON lines if the file names say so, and otherwise Parquet.",
    ),
  version: scalarText
    .optional()
    .describe("Delta's version, or Iceberg's snapshot ID in quotes. Default: the latest."),
  where: z
    .string()
    .min(1)
    .max(4096)
    .optional()
    .describe('A Spark SQL condition: queries see only the rows that meet it.'),
  endpoint: webAddress.optional().describe("An S3 server other than Amazon's."),
  region: awsRegion.optional().describe("The bucket's region. Default: detected."),
  secretRef: objectRef
    .optional()
    .describe(
      'A Secret with the keys AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. Default: the identity of `stack.spark.serviceAccountName`.',
    ),
});

const tableSchema = z.strictObject({
  name: z
    .string()
    .max(512)
    .regex(/^[\w-]+(\.[\w-]+)+$/, 'must be a name such as lake.sales.customers')
    .describe(
      "The table's name as CATALOG.DATABASE.TABLE. The catalog `spark_catalog` may be left out.",
    ),
  ...externalSchema.pick({ version: true, where: true }).shape,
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
    http: httpSchema.optional().describe('A file on a web server.'),
    b2: b2Schema.optional().describe('A file in Backblaze B2.'),
    external: externalSchema.optional().describe('A table on S3 or another HDFS, read in place.'),
    table: tableSchema
      .optional()
      .describe('A Delta or Iceberg table of a catalog that `stack.spark.conf` sets up.'),
    file: z
      .string()
      .min(1)
      .max(4096)
      .optional()
      .describe('A file, folder or glob on your machine. Only through the CLI, which uploads it.'),
    upload: z
      .strictObject({
        digest: sha256Digest.describe("SHA-256 over the files' names and contents."),
      })
      .optional()
      .describe('Files that the CLI uploads. It sets this in place of `file` and `--data`.'),
    revision: scalarText.optional().describe('Change it to read the source again.'),
  }),
  exactlyOneOf(
    'generate',
    'volume',
    'configMap',
    'http',
    'b2',
    'external',
    'table',
    'file',
    'upload',
  ),
);

export const decryptSchema = z.strictObject({
  secretRef: secretKey.describe('The key, as 32, 48 or 64 hexadecimal digits.'),
});

export type Source = z.infer<typeof sourceSchema>;
export type HttpSource = z.infer<typeof httpSchema>;
export type B2Source = z.infer<typeof b2Schema>;
export type ExternalSource = z.infer<typeof externalSchema>;
export type SecretKey = z.infer<typeof secretKey>;

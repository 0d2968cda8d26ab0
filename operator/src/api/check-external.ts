/** What may and may not go with an `external` source. */
import { canonicalJson } from '../util/json.ts';
import { cleanSchema, type Dataset, isInPlace } from './dataset.ts';
import type { ExternalSource } from './source.ts';

const S3_FIELDS = ['endpoint', 'region', 'secretRef'] as const;

export function bucketOf({ uri }: ExternalSource): string | undefined {
  return /^s3a:\/\/([^/]+)/.exec(uri)?.[1];
}

/** Each problem starts with a field of the dataset. */
export function checkExternal(dataset: Dataset): string[] {
  const { external, table } = dataset.source;
  const decrypt = dataset.decrypt ? ['decrypt: cannot go with a table that is not copied'] : [];
  if (!external) return table ? [...decrypt, ...checkInPlace(dataset)] : [];
  return [
    ...S3_FIELDS.filter((key) => external[key] && !bucketOf(external)).map(
      (key) => `source.external.${key}: is for an s3a:// uri`,
    ),
    ...checkVersioning(external),
    ...decrypt,
    ...(isInPlace(dataset) ? checkInPlace(dataset) : checkCsv(dataset, external)),
  ];
}

function checkVersioning({ uri, format, version }: ExternalSource): string[] {
  if (format === 'delta' || format === 'iceberg')
    return /[*?]/.test(uri)
      ? [`source.external.uri: a ${format} table has one folder; use where`]
      : [];
  return version === undefined
    ? []
    : ['source.external.version: needs the format delta or iceberg'];
}

function checkInPlace({ columns, text, csv, clean }: Dataset): string[] {
  const isSet = {
    columns: columns !== undefined,
    text: text !== undefined,
    csv: Object.keys(csv).length > 0,
    clean: canonicalJson(clean) !== canonicalJson(cleanSchema.parse({})),
  };
  return Object.entries(isSet).flatMap(([key, holds]) =>
    holds
      ? `${key}: such a table is read as it is; remove this, or set source.external.format to csv`
      : [],
  );
}

function checkCsv({ columns, text }: Dataset, { where }: ExternalSource): string[] {
  return [
    ...((columns ?? text) ? [] : ['columns: CSV needs them, or text']),
    ...(where
      ? ['source.external.where: is for tables that are read in place; filter CSV in the query']
      : []),
  ];
}

/** Hadoop keeps one client for each bucket. */
export function checkBuckets(datasets: Dataset[]): string[] {
  const first = new Map<string, { name: string; external: ExternalSource }>();
  return datasets.flatMap(({ name, source: { external } }, index) => {
    const bucket = external && bucketOf(external);
    if (!external || !bucket) return [];
    const other = first.get(bucket) ?? { name, external };
    first.set(bucket, other);
    return S3_FIELDS.filter(
      (key) => canonicalJson(external[key]) !== canonicalJson(other.external[key]),
    ).map(
      (key) =>
        `spec.datasets[${index}].source.external.${key}: must be as in ${other.name}, which is in the same bucket`,
    );
  });
}

/** In a pod, such a path would be one of the image's. */
export function checkReachable(datasets: Dataset[]): string[] {
  return datasets.flatMap(({ source }, index) =>
    source.external?.uri.startsWith('file:')
      ? `spec.datasets[${index}].source.external.uri: only the stagewatch CLI can upload a table; with kubectl, put it on S3 or HDFS`
      : [],
  );
}

/** What may and may not go with an `external` source. */
import { canonicalJson } from '../util/json.ts';
import { cleanSchema, type Dataset, isInPlace } from './dataset.ts';
import { checkEach, gather, type Problem, problemAt } from './parse.ts';
import type { ExternalSource } from './source.ts';

const S3_FIELDS = ['endpoint', 'region', 'secretRef'] as const;
const EXTERNAL = ['source', 'external'];

export function bucketOf({ uri }: ExternalSource): string | undefined {
  return /^s3a:\/\/([^/]+)/.exec(uri)?.[1];
}

/** The paths start at the dataset. */
export function checkExternal(dataset: Dataset): Problem[] {
  const { external, table } = dataset.source;
  const decrypt =
    dataset.decrypt && problemAt(['decrypt'], 'cannot go with a table that is not copied');
  if (!external) return table ? gather(decrypt, checkInPlace(dataset)) : [];
  return gather(
    S3_FIELDS.filter((key) => external[key] && !bucketOf(external)).map((key) =>
      problemAt([...EXTERNAL, key], 'is for an s3a:// uri'),
    ),
    checkVersioning(external),
    decrypt,
    isInPlace(dataset) ? checkInPlace(dataset) : checkCsv(dataset, external),
  );
}

function checkVersioning({ uri, format, version }: ExternalSource): Problem[] {
  const isVersioned = format === 'delta' || format === 'iceberg';
  return gather(
    isVersioned &&
      /[*?]/.test(uri) &&
      problemAt([...EXTERNAL, 'uri'], `a ${format} table has one folder; use where`),
    !isVersioned &&
      version !== undefined &&
      problemAt([...EXTERNAL, 'version'], 'needs the format delta or iceberg'),
  );
}

function checkInPlace({ columns, text, csv, clean }: Dataset): Problem[] {
  const isSet = {
    columns: columns !== undefined,
    text: text !== undefined,
    csv: Object.keys(csv).length > 0,
    clean: canonicalJson(clean) !== canonicalJson(cleanSchema.parse({})),
  };
  const message =
    'such a table is read as it is; remove this, or set source.external.format to csv';
  return Object.entries(isSet).flatMap(([key, holds]) => (holds ? problemAt([key], message) : []));
}

function checkCsv({ columns, text }: Dataset, { where }: ExternalSource): Problem[] {
  return gather(
    !(columns ?? text) && problemAt(['columns'], 'CSV needs them, or text'),
    where &&
      problemAt(
        [...EXTERNAL, 'where'],
        'is for tables that are read in place; filter CSV in the query',
      ),
  );
}

/** Hadoop keeps one client for each bucket. */
export function checkBuckets(datasets: Dataset[]): Problem[] {
  const first = new Map<string, { name: string; external: ExternalSource }>();
  return checkEach(['spec', 'datasets'], datasets, ({ name, source: { external } }) => {
    const bucket = external && bucketOf(external);
    if (!external || !bucket) return [];
    const other = first.get(bucket) ?? { name, external };
    first.set(bucket, other);
    return S3_FIELDS.filter(
      (key) => canonicalJson(external[key]) !== canonicalJson(other.external[key]),
    ).map((key) =>
      problemAt([...EXTERNAL, key], `must be as in ${other.name}, which is in the same bucket`),
    );
  });
}

/** In a pod, such a path would be one of the image's. */
export function checkReachable(datasets: Dataset[]): Problem[] {
  const message = 'only the stagewatch CLI can upload a table; with kubectl, put it on S3 or HDFS';
  return checkEach(
    ['spec', 'datasets'],
    datasets,
    ({ source }) =>
      source.external?.uri.startsWith('file:') && problemAt([...EXTERNAL, 'uri'], message),
  );
}

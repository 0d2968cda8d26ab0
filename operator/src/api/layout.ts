/**
 * The layout of a Pipeline's HDFS. An output is a folder, `<root>/<kind>/<fingerprint>`, that is
 * built under `<root>/tmp` and appears whole, marker included, by one rename.
 */
export const HDFS_ROOT = '/stagewatch/v1';
export const MARKER_FILE = '_stagewatch.json';

export const OUTPUT_KINDS = [
  'listings',
  'uploads',
  'generated',
  'fetched',
  'raw',
  'clean',
  'results',
] as const;
export type OutputKind = (typeof OUTPUT_KINDS)[number];

export const SCRATCH_FOLDER = `${HDFS_ROOT}/tmp`;
export const RUNS_FOLDER = `${HDFS_ROOT}/runs`;
export const EVENT_LOG_FOLDER = `${HDFS_ROOT}/events`;

export function outputFolder(kind: OutputKind, fingerprint: string): string {
  return `${HDFS_ROOT}/${kind}/${fingerprint}`;
}

/** Where a result that is too large for the driver is kept instead. */
export function parquetResultFolder(folder: string, result: string): string {
  return `${folder}/${result}.parquet`;
}

/** A result's typed copy in its query's output: one JSON object per line. */
export function typedResultFile(folder: string, result: string): string {
  return `${folder}/${result}.jsonl`;
}

export function csvResultFile(folder: string, result: string): string {
  return `${folder}/${result}.csv`;
}

const UPLOADED_FILE = /^upload:([0-9a-f]{64})\//;

/** How a spec names a jar or a table that the CLI has uploaded. */
export function uploadedFile(digest: string, name: string): string {
  return `upload:${digest}/${encodeURIComponent(name)}`;
}

export function uploadIn(location: string): string | undefined {
  return UPLOADED_FILE.exec(location)?.[1];
}

export function asUri(location: string, fileSystem: string): string {
  return location.replace(
    UPLOADED_FILE,
    (_, digest: string) => `${fileSystem}${outputFolder('uploads', digest)}/`,
  );
}

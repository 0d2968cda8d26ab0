/** How a dataset's files are reached and read. */
import { columnsOf, type Dataset } from '../api/dataset.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import type { ReadSpec, RemoteSource, SourceFiles } from '../api/plan.ts';
import { mountedSource } from './mounts.ts';

export function readSpecOf(dataset: Dataset): ReadSpec {
  const { csv, text } = dataset;
  return {
    columns: columnsOf(dataset).map(({ name, from = [name], required, position }) => ({
      name,
      from,
      required,
      position,
    })),
    delimiter: csv.delimiter,
    encoding: (text ?? csv).encoding,
    header: csv.header ?? true,
    text: text !== undefined,
    escape: csv.escape,
    keepBlankLines: csv.keepBlankLines,
  };
}

export function remoteSource({ source: { http, b2 } }: Dataset): RemoteSource | undefined {
  return http ? { in: 'http', ...http } : b2 && { in: 'b2', ...b2 };
}

/** A source that only a probe can identify. */
export function outsideSource(
  dataset: Dataset,
): RemoteSource | (SourceFiles & { in: 'mount' }) | undefined {
  return remoteSource(dataset) ?? mountedSource(dataset)?.files;
}

/** Only Spark can reach an external source, and one Job ingests all datasets. */
export function ingestEngine({ ingest, datasets }: PipelineSpec): PipelineSpec['ingest']['engine'] {
  return datasets.some(({ source }) => source.external?.format === 'csv') ? 'spark' : ingest.engine;
}

/** NiFi reads a mount where it is, but Spark's executors have none. */
export function needsFetch(spec: PipelineSpec, dataset: Dataset): boolean {
  if (dataset.decrypt ?? remoteSource(dataset)) return true;
  return ingestEngine(spec) === 'spark' && mountedSource(dataset) !== undefined;
}

/** The datasets whose files NiFi takes from the source itself. */
export function readByNifi(spec: PipelineSpec): Dataset[] {
  return spec.datasets.filter((dataset) => !needsFetch(spec, dataset));
}

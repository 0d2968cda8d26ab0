/** Gives a cluster the tables that lie on this machine. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Dataset } from '../../api/dataset.ts';
import { uploadedFile } from '../../api/layout.ts';
import type { ExternalSource } from '../../api/source.ts';
import { type Upload, uploadOfTable } from '../../local/uploads.ts';
import { UsageError } from '../../util/errors.ts';
import { findFiles } from '../../util/files.ts';
import type { ReadyStudy } from './overrides.ts';
import { tableFormatAt } from './table-uri.ts';

const LOCAL = 'file://';

export async function withTablesUploaded(study: ReadyStudy): Promise<ReadyStudy> {
  const { spec } = study.pipeline;
  const added = new Map<string, Upload>();
  const datasets: Dataset[] = [];
  for (const dataset of spec.datasets) {
    const { name, source } = dataset;
    if (!source.external?.uri.startsWith(LOCAL)) {
      datasets.push(dataset);
      continue;
    }
    const upload = await uploadOf(name, source.external);
    added.set(upload.digest, upload);
    const external = { ...source.external, uri: uploadedFile(upload.digest, '') };
    datasets.push({ ...dataset, source: { ...source, external } });
  }
  if (added.size === 0) return study;
  const uploads = [...new Set([...(spec.uploads ?? []), ...added.keys()])];
  return {
    ...study,
    pipeline: { ...study.pipeline, spec: { ...spec, datasets, uploads } },
    uploads: [...study.uploads, ...added.values()],
  };
}

async function uploadOf(name: string, { uri, format }: ExternalSource): Promise<Upload> {
  const refusal = (why: string) => new UsageError(`dataset ${name}: ${why}`);
  if (format === 'iceberg')
    throw refusal(
      'an Iceberg table names its files by their whole paths, so a copy would not work; use --local, or a table on S3 or HDFS',
    );
  const pattern = uri.slice(LOCAL.length);
  const files = await findFiles('/', pattern);
  if (files.length === 0) throw refusal(`no file matches ${pattern}`);
  const odd = files.find(({ path }) => path.includes(':'));
  if (odd) throw refusal(`HDFS refuses the colon in ${odd.path}`);
  // Folders below this one may be partitions, whose names hold a column.
  const start = pattern.replace(/\/+([^/]*[*?].*)?$/s, '') || '/';
  const root = statSync(start).isFile() ? dirname(start) : start;
  const table = foldersAbove(files.map(({ path }) => path)).find(
    (folder) => isVersioned(folder) && !(folder === root && format === 'delta'),
  );
  if (table)
    throw refusal(
      `${table} is a table with versions, whose files alone would give wrong rows; name that folder, with its format`,
    );
  return uploadOfTable(name, root, files);
}

function foldersAbove(paths: string[]): string[] {
  const folders = new Set(paths.map(dirname));
  // A set's iteration reaches what is added on the way.
  for (const folder of folders) folders.add(dirname(folder));
  return [...folders];
}

function isVersioned(folder: string): boolean {
  return tableFormatAt(LOCAL + folder) !== undefined || existsSync(join(folder, '.hoodie'));
}

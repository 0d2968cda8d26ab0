import { existsSync, globSync } from 'node:fs';
import { resolve } from 'node:path';
import { externalSchema } from '../../api/source.ts';
import { withHome } from '../../local/uploads.ts';
import { UsageError } from '../../util/errors.ts';
import { nearFile } from './near-file.ts';

/** The `external.uri` for what a user typed after `flag`: a URI, or a path on this machine. */
export function tableUri(flag: string, place: string): string {
  const isUri = /^[a-z][a-z0-9]*:\/\//.test(place);
  const path = withHome(place);
  // Amazon's own tools call it s3.
  const uri = isUri ? place.replace(/^s3n?:/, 's3a:') : `file://${resolve(path)}`;
  const [issue] = externalSchema.shape.uri.safeParse(uri).error?.issues ?? [];
  if (issue) throw new UsageError(`${flag}: ${issue.message}`);
  if (!isUri && (place === '' || !(existsSync(path) || globSync(path).length > 0)))
    throw new UsageError(`${flag}: there is no ${place}${nearFile(process.cwd(), path)}`);
  return uri;
}

/** Of a table on this machine that its files alone do not make. */
export function tableFormatAt(uri: string): 'delta' | 'iceberg' | undefined {
  if (uri.endsWith('.metadata.json')) return 'iceberg';
  if (!uri.startsWith('file://')) return undefined;
  const has = (pattern: string) =>
    globSync(pattern, { cwd: uri.slice('file://'.length) }).length > 0;
  if (has('_delta_log/*.json')) return 'delta';
  return has('metadata/*.metadata.json') ? 'iceberg' : undefined;
}

/** The tables that are read in place. They are not opened: only the cluster may be able to reach them. */
import { resolve } from 'node:path';
import { identifier } from '../../api/fields.ts';
import { UsageError } from '../../util/errors.ts';
import { findFiles } from '../../util/files.ts';
import { pairsOf } from '../study/overrides.ts';
import { tableFormatAt, tableUri } from '../study/table-uri.ts';

export interface DraftTable {
  name: string;
  uri: string;
  format?: string;
}

/** `taken` are the names of the study's other datasets. */
export function readTables(values: string[] | undefined, taken: string[]): DraftTable[] {
  const names = new Set(taken.map((name) => name.toLowerCase()));
  return pairsOf('--table', 'NAME=URI', values).map(([name, place]) => {
    const flag = `--table ${name}`;
    const [issue] = identifier.safeParse(name).error?.issues ?? [];
    if (issue) throw new UsageError(`${flag}: ${issue.message}`);
    if (names.has(name.toLowerCase()))
      throw new UsageError(`${flag}: another dataset has this name`);
    names.add(name.toLowerCase());
    if (/\.(csv|tsv)(\.gz)?$/i.test(place))
      throw new UsageError(
        `${flag}: takes a table that is read in place; for CSV, give init a copy of the file`,
      );
    return tableAt(name, flag, place);
  });
}

export function tableAt(name: string, flag: string, place: string): DraftTable {
  const uri = tableUri(flag, place);
  return { name, uri, format: tableFormatAt(uri) };
}

/** As opposed to text files, which are ingested. */
export async function isTable(origin: string): Promise<boolean> {
  if (/^(s3[an]?|hdfs|gs|abfss):\/\//.test(origin)) return true;
  if (tableFormatAt(`file://${resolve(origin)}`)) return true;
  const files = await findFiles(process.cwd(), origin).catch(() => []);
  return files.some(({ name }) => /\.(parquet|orc|avro)$/i.test(name));
}

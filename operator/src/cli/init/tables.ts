/** The tables that --table names. They are not opened: only the cluster may be able to reach them. */
import { identifier } from '../../api/fields.ts';
import { UsageError } from '../../util/errors.ts';
import { pairsOf } from '../study/overrides.ts';
import { tableUri } from '../study/table-uri.ts';

export interface DraftTable {
  name: string;
  uri: string;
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
      throw new UsageError(`${flag}: takes Parquet or Avro; for CSV, give init a copy of the file`);
    return { name, uri: tableUri(flag, place) };
  });
}

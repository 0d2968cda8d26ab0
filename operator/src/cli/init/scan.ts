/** One pass over a dataset's rows. */
import { ColumnProfile } from './profile.ts';
import { type readRows, type SampleRow, withFlags } from './reader.ts';

export const MAX_SCAN_WARNINGS = 20;
const ROWS_PER_PROGRESS = 50_000;
const TOTAL = /^\s*((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?\s*$/i;

export interface Scan {
  profiles: ColumnProfile[];
  rows: number;
  malformed: number;
  firstMalformed?: string;
  warnings: string[];
}

export async function scan(
  answers: ReturnType<typeof readRows>,
  width: number,
  onProgress: (rows: number) => void,
): Promise<Scan> {
  const profiles = Array.from({ length: width }, () => new ColumnProfile());
  const found: Scan = { profiles, rows: 0, malformed: 0, warnings: [] };
  const warn = (warnings: string[]): void => {
    found.warnings.push(...warnings.slice(0, MAX_SCAN_WARNINGS - found.warnings.length));
  };
  let last: SampleRow | undefined;
  const endFile = (): void => {
    for (const profile of profiles) profile.endFile();
    if (last) warn(totalWarning(last));
  };
  for await (const row of answers) {
    if ('warnings' in row) {
      // Missing columns get one warning for the file, not one each.
      warn(row.warnings.filter((text) => !text.endsWith('It is read as null')).map(withFlags));
      continue;
    }
    if (row.file !== last?.file) endFile();
    last = row;
    if (++found.rows % ROWS_PER_PROGRESS === 0) onProgress(found.rows);
    if (row.malformed) {
      found.malformed++;
      found.firstMalformed ??= `${row.file}, line ${row.line}`;
      continue;
    }
    row.values.forEach((cell, index) => profiles[index]?.add(cell, row.line, row.delimiter));
  }
  endFile();
  return found;
}

/** A spreadsheet often ends in a row of totals, which would double every sum. */
function totalWarning({ file, line, values, malformed }: SampleRow): string[] {
  return !malformed && TOTAL.test(values.find(Boolean) ?? '')
    ? [`${file}, line ${line}: looks like a total, and is kept as a row. If it is one, remove it`]
    : [];
}

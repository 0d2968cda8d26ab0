/** Reads a dataset's files in full, and says how to declare them. */
import type { CsvOptions } from '../../api/dataset.ts';
import { formatCount } from '../../util/numbers.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import type { Survey } from './draft.ts';
import { absences, type Heading, selectorsOf, csvOptionsOf } from './columns.ts';
import { isJsonLines, surveyJsonLines } from './json-lines.ts';
import { type Hints, readHeadings, readRows, type SampledFile } from './reader.ts';
import { MAX_SCAN_WARNINGS, scan, type Scan } from './scan.ts';
import { chooseTypes, type Locale, withDateAdvice, withNulls } from './types.ts';

const MAX_COLUMNS = 500;
const OR_ESCAPE = /, or set csv\.escape.*/;
const OF_BLANK_LINES = /is left out.* csv\.keepBlankLines$/;

/**
 * `origin` is the file, folder or glob as the user gave it. If the reader's error suggests a
 * setting, the files are read again with it.
 */
export async function survey(
  origin: string,
  files: SampledFile[],
  options: Hints & Locale,
  onProgress: (rows: number) => void,
): Promise<Survey> {
  if (files.every(({ name }) => isJsonLines(name))) {
    const found = await surveyJsonLines(origin, files, options.encoding, onProgress);
    checkWidth(origin, found.columns.length);
    return found;
  }
  const again = async (settings: CsvOptions, note: string): Promise<Survey> => {
    const found = await surveyTables(origin, files, { ...options, ...settings }, onProgress);
    return { ...found, warnings: [`${origin}: ${note}`, ...found.warnings] };
  };
  const found = await surveyTables(origin, files, options, onProgress).catch((error: unknown) => {
    if (!OR_ESCAPE.test(messageOf(error))) throw error;
    const note = 'has quotes after a backslash, as Spark writes them, so csv.escape is set';
    return again({ escape: '\\' }, note).catch(() => {
      throw new UsageError(messageOf(error).replace(OR_ESCAPE, ''));
    });
  });
  if (!found.warnings.some((warning) => OF_BLANK_LINES.test(warning))) return found;
  const note = 'its blank lines are read as nulls. If they are not rows, remove csv.keepBlankLines';
  return again({ escape: found.csv.escape, keepBlankLines: true }, note);
}

async function surveyTables(
  origin: string,
  files: SampledFile[],
  options: Hints & Locale & CsvOptions,
  onProgress: (rows: number) => void,
): Promise<Survey> {
  const headings = await readHeadings(files, options);
  if (headings.length === 0) throw new UsageError(`${origin}: is empty`);
  const selectors = selectorsOf(headings);
  checkWidth(origin, selectors.filter(({ header }) => header).length);
  const csv = csvOptionsOf(headings, options);
  const found = await scan(readRows(files, selectors, csv), selectors.length, onProgress);
  const { profiles, rows, malformed } = found;
  if (2 * malformed > rows) await refuseRowNames(files, headings, options);

  const typings = chooseTypes(profiles, options).map((typing, index) => {
    const [name, profile] = [selectors[index]?.name ?? '', profiles[index]];
    const advised = withDateAdvice(typing, name, profile?.numbers.largest ?? 0);
    return withNulls(advised, name, profile?.nullText);
  });
  // Spreadsheets pad rows with cells that have no header and no value.
  const columns = selectors.flatMap((selector, index) =>
    csv.header !== false && !selector.header && profiles[index]?.isEmpty
      ? []
      : [{ ...selector, ...(typings[index] ?? { type: 'string' as const }) }],
  );
  checkWidth(origin, columns.length);
  const warnings = [
    ...layoutWarnings(origin, headings, options),
    ...absences(headings, columns).slice(0, MAX_SCAN_WARNINGS),
    ...found.warnings,
    ...rowWarnings(origin, found),
  ];
  return { csv, columns, rows, malformed, warnings };
}

/** R's write.table gives the column of row names no header, so the header is one cell short. */
async function refuseRowNames(files: SampledFile[], headings: Heading[], given: Hints) {
  const bare = await readHeadings(files, { ...given, header: false, headerLine: undefined });
  const short = headings.find(
    ({ header, names }, at) => header && bare[at]?.names.length === names.length + 1,
  );
  if (short)
    throw new UsageError(
      `${short.file}, line ${short.line}: the header has one cell fewer than the rows, as when R ` +
        'writes row names. Start the header with a name for that column and a delimiter, or ' +
        'write the file with col.names = NA',
    );
}

function checkWidth(origin: string, columns: number): void {
  if (columns > MAX_COLUMNS)
    throw new UsageError(
      `${origin}: has ${columns} columns, and a dataset can keep ${MAX_COLUMNS}. Give init a copy ` +
        'with only those that your queries need; the study can then read the whole file, with --data',
    );
}

function layoutWarnings(origin: string, [first]: Heading[], given: Hints): string[] {
  const warnings = [];
  if (first && !first.header && given.header !== false)
    warnings.push(
      `${first.file}: line ${first.line} looks like data, so the columns are numbered. If there ` +
        'is a header, give init its --header-line',
    );
  if (first?.names.length === 1 && given.delimiter === undefined)
    warnings.push(`${origin}: has one column. If it should have more, give init its --delimiter`);
  return warnings;
}

function rowWarnings(origin: string, { rows, malformed, firstMalformed }: Scan): string[] {
  if (rows === 0) return [`${origin}: has no rows, so every column is text`];
  if (!firstMalformed) return [];
  const problem =
    `${firstMalformed}: the row is cut off, or has more or fewer cells than the table has columns` +
    ` (${formatCount(malformed)} of ${formatCount(rows)} rows)`;
  if (2 * malformed > rows)
    throw new UsageError(
      `${problem}. Mend the file, or give init its --delimiter or --header-line`,
    );
  return [`${problem}. The study allows for that many, and leaves them out of the answers`];
}

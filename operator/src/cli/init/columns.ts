/** The columns and settings that read all of a dataset's tables. */
import type { CsvOptions } from '../../api/dataset.ts';
import { UsageError } from '../../util/errors.ts';
import { columnNames } from './names.ts';

/** How one table of a file begins. It mirrors the Java reader's class of the same name. */
export interface Heading {
  file: string;
  delimiter: string;
  needsDelimiter: boolean;
  header: boolean;
  line: number;
  names: string[];
  keys: string[];
}

/** Where a column is: under its header, unless it has a position. */
export interface ColumnSelector {
  name: string;
  header: string;
  position?: number;
}

const LONGEST_HEADER = 256;
const NAMED_ABSENCES = 5;

/** Every column that any of the tables has, in order of appearance. */
export function selectorsOf(headings: Heading[]): ColumnSelector[] {
  checkRelated(headings);
  const unusable = new Set(headings.flatMap(unusableKeys));
  const selectors = new Map<string | number, Omit<ColumnSelector, 'name'>>();
  for (const { names, keys } of headings) {
    for (const [index, header] of names.entries()) {
      const key = keys[index] ?? '';
      const position = unusable.has(key) ? index + 1 : undefined;
      if (!selectors.has(position ?? key)) selectors.set(position ?? key, { header, position });
    }
  }
  const found = [...selectors.values()];
  for (const { position } of found) if (position) checkSameAt(position, headings);
  const names = columnNames(found.map(({ header }) => header));
  return found.map((selector, index) => ({ name: names[index] ?? '', ...selector }));
}

/** The keys of the headers that `from` cannot name, as they are missing, repeated or too long. */
function unusableKeys({ names, keys }: Heading): string[] {
  return keys.filter(
    (key, index) =>
      key === '' || keys.indexOf(key) < index || (names[index] ?? '').length > LONGEST_HEADER,
  );
}

function checkSameAt(position: number, headings: Heading[]): void {
  const [first, ...others] = headings.filter(({ keys }) => keys.length >= position);
  const other = others.find(({ keys }) => keys[position - 1] !== first?.keys[position - 1]);
  if (first && other)
    throw new UsageError(
      `column ${position} differs between ${first.file} and ${other.file}, and has no header of ` +
        'its own to go by; give it one, or give the files one by one',
    );
}

function checkRelated([first, ...others]: Heading[]): void {
  if (!first) return;
  const odd = others.find(({ header }) => header !== first.header);
  if (odd) {
    const [headed, bare] = first.header ? [first, odd] : [odd, first];
    throw new UsageError(
      `${headed.file} seems to have a header, and ${bare.file} none; give init --header-line or ` +
        '--no-header, or give the files one by one',
    );
  }
  const known = new Set(first.keys.filter(Boolean));
  const stranger = others.find(({ keys }) => known.size > 0 && !keys.some((key) => known.has(key)));
  if (stranger)
    throw new UsageError(
      `${stranger.file} has none of the columns of ${first.file}. A folder, glob or zip is one ` +
        'dataset; give different tables one by one',
    );
}

/** A warning for each table that lacks some of the columns. */
export function absences(headings: Heading[], selectors: ColumnSelector[]): string[] {
  const keyOf = new Map(
    headings.flatMap(({ names, keys }) => names.map((name, at) => [name, keys[at]])),
  );
  return headings.flatMap(({ file, keys }) => {
    const missing = selectors
      .filter(({ header, position }) =>
        position ? position > keys.length : !keys.includes(keyOf.get(header) ?? ''),
      )
      .map(({ name }) => name);
    const more =
      missing.length > NAMED_ABSENCES ? ` and ${missing.length - NAMED_ABSENCES} more` : '';
    const list = missing.slice(0, NAMED_ABSENCES).join(', ') + more;
    return list ? [`${file}: lacks ${list}, so its rows have null there`] : [];
  });
}

/** Only what the reader would not find by itself, so that `--data` can bring other files. */
export function csvOptionsOf(headings: Heading[], given: CsvOptions): CsvOptions {
  const needy = headings.find(({ needsDelimiter }) => needsDelimiter);
  const other = needy && headings.find(({ delimiter }) => delimiter !== needy.delimiter);
  if (other)
    throw new UsageError(
      `${needy.file} needs csv.delimiter, and ${other.file} has another; give them one by one`,
    );
  return {
    delimiter: given.delimiter ?? needy?.delimiter,
    encoding: given.encoding,
    escape: given.escape,
    keepBlankLines: given.keepBlankLines,
    header: headings.every(({ header }) => header) ? undefined : false,
  };
}

/**
 * What a report is made of, whatever its format. All of it is plain text, which each renderer
 * escapes in its own way. A function here gives no block when there is nothing to show.
 */

export type Style = 'dim' | 'green' | 'red' | 'yellow';

export interface Item {
  label?: string;
  text: string;
  /** Shown less prominently, such as the cells that a warning is about. */
  details?: string[];
}

export interface TableHeading {
  title: string;
  /** Aligned right, and never narrowed: part of a number is another number. */
  numeric?: boolean;
  /** In a terminal, it continues on further lines when narrowed, instead of being cut. */
  wraps?: boolean;
}

export interface TableColumn<Row> extends TableHeading {
  value: (row: Row) => string | undefined;
}

export interface TableBlock {
  kind: 'table';
  headings: TableHeading[];
  rows: { texts: string[]; style?: Style }[];
  /** The same table in fewer columns, for a terminal that is too narrow for this one. */
  narrow?: TableBlock;
}

export type Block =
  | TableBlock
  | { kind: 'list'; items: Item[]; style?: Style }
  /**
   * A `log` and `code` keep their line breaks. A terminal never wraps `code`, so it can be copied.
   */
  | { kind: 'paragraph' | 'log' | 'code'; text: string; style?: Style };

/** A section that has no blocks is left out. */
export interface Section {
  title: string;
  blocks: Block[];
  /** The heading that it shares with other sections and with charts in HTML. */
  chapter?: string;
  /** A terminal leaves it out, and Markdown folds it. */
  isMinor?: boolean;
}

export function paragraph(text: string | undefined, style?: Style): Block[] {
  return text ? [{ kind: 'paragraph', text, style }] : [];
}

export function log(text: string | undefined, style?: Style): Block[] {
  return text ? [{ kind: 'log', text: text.trimEnd(), style }] : [];
}

export function code(lines: string[]): Block[] {
  return lines.length > 0 ? [{ kind: 'code', text: lines.join('\n') }] : [];
}

export function list(entries: (string | Item)[], style?: Style): Block[] {
  const items = entries.map((entry) => (typeof entry === 'string' ? { text: entry } : entry));
  return items.length > 0 ? [{ kind: 'list', items, style }] : [];
}

/** Labelled items, without those that have no text. */
export function facts(texts: Record<string, string | undefined>): Item[] {
  return Object.entries(texts).flatMap(([label, text]) => (text ? [{ label, text }] : []));
}

export function itemText({ label, text }: Item): string {
  return label === undefined ? text : `${label}: ${text}`;
}

/** A column of numbers. */
export function figure<Row>(title: string, value: TableColumn<Row>['value']): TableColumn<Row> {
  return { title, value, numeric: true };
}

/** Leaves out a column that no row has a value for. */
export function table<Row>(
  all: TableColumn<Row>[],
  rows: Row[],
  styleOf?: (row: Row) => Style | undefined,
): TableBlock[] {
  const columns = all.filter(({ value }) => rows.some((row) => value(row) !== undefined));
  const filled = rows.map((row) => ({
    texts: columns.map(({ value }) => value(row) ?? ''),
    style: styleOf?.(row),
  }));
  return columns.length > 0 ? [{ kind: 'table', headings: columns, rows: filled }] : [];
}

/** Formats a figure that may be absent. */
export function optional(
  value: number | undefined,
  format: (value: number) => string,
): string | undefined {
  return value === undefined ? undefined : format(value);
}

import stringWidth from 'string-width';
import { sum } from '../util/sum.ts';
import { BODY_WIDTH, type Line, paragraph, type Style } from './page.ts';
import { printable, truncated, wrapped } from './text.ts';

export interface Column<Row> {
  title: string;
  value: (row: Row) => string | undefined;
  /** Aligned right, and never narrowed: part of a number is another number. */
  numeric?: boolean;
  /** Continues on further lines when narrowed, instead of being cut. */
  wraps?: boolean;
}

interface Filled extends Pick<Column<never>, 'title' | 'numeric' | 'wraps'> {
  /** The title, then each row's value. */
  texts: string[];
  width: number;
}

const GAP = '  ';
const NARROWEST = 16;

/** Leaves out a column that no row has a value for. */
export function withValues<Row>(columns: Column<Row>[], rows: Row[]): Column<Row>[] {
  return columns.filter(({ value }) => rows.some((row) => value(row) !== undefined));
}

function filled<Row>(columns: Column<Row>[], rows: Row[]): Filled[] {
  return withValues(columns, rows).map(({ value, ...column }) => {
    const title = truncated(printable(column.title), BODY_WIDTH / 2);
    const texts = [title, ...rows.map((row) => printable(value(row) ?? ''))];
    return { ...column, texts, width: Math.max(...texts.map((text) => stringWidth(text))) };
  });
}

function fits(columns: Filled[]): boolean {
  return sum(columns.map(({ width }) => width + GAP.length)) - GAP.length <= BODY_WIDTH;
}

/** Narrows the widest text columns until all fit, and failing that drops the last column. */
function fitted(columns: Filled[]): Filled[] {
  // Even the narrowest columns cannot be more than this many.
  const candidates = columns.slice(0, BODY_WIDTH / GAP.length);
  for (let limit = BODY_WIDTH; limit >= NARROWEST; limit--) {
    const narrowed = candidates.map((column) =>
      column.numeric ? column : { ...column, width: Math.min(column.width, limit) },
    );
    if (fits(narrowed)) return narrowed;
  }
  return fitted(candidates.slice(0, -1));
}

function aligned(text: string, { width, numeric }: Filled): string {
  const padding = ' '.repeat(Math.max(0, width - stringWidth(text)));
  return numeric ? padding + text : text + padding;
}

function boxed(text: string, { width, wraps }: Filled): string[] {
  if (!wraps || stringWidth(text) <= width) return [truncated(text, width)];
  return wrapped(text, width - GAP.length).map((line, index) => (index > 0 ? GAP + line : line));
}

function linesOfRow(columns: Filled[], row: number): string[] {
  const boxes = columns.map((column) => boxed(column.texts[row] ?? '', column));
  return Array.from({ length: Math.max(0, ...boxes.map(({ length }) => length)) }, (_, line) =>
    columns.map((column, index) => aligned(boxes[index]?.[line] ?? '', column)).join(GAP),
  );
}

/** Whether `grid` would show every value in full. */
export function fitsWhole<Row>(columns: Column<Row>[], rows: Row[]): boolean {
  return fits(filled(columns, rows));
}

/** An aligned table that fits the page. */
export function grid<Row>(
  columns: Column<Row>[],
  rows: Row[],
  styleOf?: (row: Row) => Style | undefined,
): Line[] {
  const wanted = filled(columns, rows);
  const shown = fitted(wanted);
  const dropped = wanted.slice(shown.length).map(({ title }) => title);
  return [
    ...linesOfRow(shown, 0).map((text): Line => ({ text, style: 'dim' })),
    ...rows.flatMap((row, index) =>
      linesOfRow(shown, index + 1).map((text) => ({ text, style: styleOf?.(row) })),
    ),
    ...(dropped.length > 0 ? paragraph(`Columns not shown: ${dropped.join(', ')}`, 'dim') : []),
  ];
}

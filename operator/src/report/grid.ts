/** Aligns a table in the width of a terminal. */
import stringWidth from 'string-width';
import { sum } from '../util/sum.ts';
import type { TableHeading, Style, TableBlock } from './blocks.ts';
import { printable, truncated, wrapped } from './text.ts';

interface Filled extends TableHeading {
  /** The title, then each row's value. */
  texts: string[];
  width: number;
}

const GAP = '  ';
const NARROWEST = 16;

function filled({ headings, rows }: TableBlock, room: number): Filled[] {
  return headings.map((heading, at) => {
    const title = truncated(printable(heading.title), room / 2);
    const texts = [title, ...rows.map((row) => printable(row.texts[at] ?? ''))];
    return { ...heading, texts, width: Math.max(...texts.map((text) => stringWidth(text))) };
  });
}

function fits(columns: Filled[], room: number): boolean {
  return sum(columns.map(({ width }) => width + GAP.length)) - GAP.length <= room;
}

/** Narrows the widest text columns until all fit, and failing that drops the last column. */
function fitted(columns: Filled[], room: number): Filled[] {
  // Even the narrowest columns cannot be more than this many.
  const candidates = columns.slice(0, room / GAP.length);
  for (let limit = room; limit >= NARROWEST; limit--) {
    const narrowed = candidates.map((column) =>
      column.numeric ? column : { ...column, width: Math.min(column.width, limit) },
    );
    if (fits(narrowed, room)) return narrowed;
  }
  return fitted(candidates.slice(0, -1), room);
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

/** Gives the table's lines, and the titles of the columns that there was no room for. */
export function layOutTable(
  table: TableBlock,
  room: number,
): { lines: { text: string; style?: Style }[]; dropped: string[] } {
  const wanted = filled(table, room);
  if (table.narrow && !fits(wanted, room)) return layOutTable(table.narrow, room);
  const shown = fitted(wanted, room);
  const styles = ['dim' as const, ...table.rows.map(({ style }) => style)];
  return {
    lines: styles.flatMap((style, row) => linesOfRow(shown, row).map((text) => ({ text, style }))),
    dropped: wanted.slice(shown.length).map(({ title }) => title),
  };
}

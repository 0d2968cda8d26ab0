/** Markdown in which users' text stays text. */
import { type Column, withValues } from './grid.ts';
import { printable, truncated } from './text.ts';

const LONGEST_TEXT = 1000;
const WORD_JOINER = '&#8288;';

/** Neither formatting nor a link, and it mentions no one and no issue. */
export function text(value: string): string {
  return truncated(printable(value), LONGEST_TEXT)
    .trim()
    .replace(/[\\`*_[\]<>|~&$#]|^[-+=]|(?<=^\d+)[.)](?!\S)|(?<=www)\.|:(?=\S)/gi, '\\$&')
    .replace(/[@#]|(?<=\bGH)-/gi, `$&${WORD_JOINER}`);
}

export function fenced(content: string): string {
  const lines = content.trimEnd().split(/\r?\n/).map(printable).join('\n');
  const longest = Math.max(2, ...(lines.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}text\n${lines}\n${fence}`;
}

export function leftOut(count: number): string {
  return `… and ${count} more, which do not fit a comment.`;
}

/** Builds a report that has at most `limit` items in each list and table. */
export class Comment {
  readonly #limit: number;
  readonly #blocks: string[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(...blocks: string[]): void {
    this.#blocks.push(...blocks);
  }

  /** The items are Markdown already. */
  list(title: string | undefined, items: string[]): void {
    if (items.length === 0) return;
    if (title) this.add(`### ${text(title)}`);
    this.#limited(items.map((item) => `- ${item}`));
  }

  table<Row>(all: Column<Row>[], rows: Row[]): void {
    const columns = withValues(all, rows);
    const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
    this.#limited(
      rows.map((row) => line(columns.map(({ value }) => text(value(row) ?? '')))),
      line(columns.map(({ title }) => text(title))),
      line(columns.map(({ numeric }) => (numeric ? '--:' : '---'))),
    );
  }

  folded(summary: string, fill: () => void): void {
    this.add(`<details><summary>${summary}</summary>`);
    fill();
    this.add('</details>');
  }

  toString(): string {
    return `${this.#blocks.join('\n\n')}\n`;
  }

  #limited(lines: string[], ...head: string[]): void {
    this.add([...head, ...lines.slice(0, this.#limit)].join('\n'));
    if (lines.length > this.#limit) this.add(leftOut(lines.length - this.#limit));
  }
}

/** The pieces that the page's sections are made of. Each is nothing when it has no content. */
import type { Fact } from '../context.ts';
import { type Column, withValues } from '../grid.ts';
import { type Content, type Markup, markup } from '../markup.ts';
import { counted } from '../../util/numbers.ts';

/** More than this many cards would bury the sections below. */
const OPEN_CARDS = 12;
export const MOST_OPEN_ROWS = 60;

export interface Section {
  title: string;
  /** How to read it. */
  guide?: string;
  content: (Markup | undefined)[];
}

export interface Card {
  query?: string;
  caption: string;
  content: Content;
}

export function list(items: string[], className = ''): Markup | undefined {
  if (items.length === 0) return undefined;
  return markup`<ul class="${className}">${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

export function table<Row>(all: Column<Row>[], rows: Row[]): Markup | undefined {
  const columns = withValues(all, rows);
  if (columns.length === 0) return undefined;
  const kind = ({ numeric }: Column<Row>) => numeric && markup` class="number"`;
  const head = columns.map((column) => markup`<th scope="col"${kind(column)}>${column.title}</th>`);
  const cellsOf = (row: Row) =>
    columns.map((column) => markup`<td${kind(column)}>${column.value(row)}</td>`);
  const body = rows.map((row) => markup`<tr>${cellsOf(row)}</tr>\n`);
  return markup`<div class="scrolls" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function definitions(facts: Fact[]): Markup | undefined {
  if (facts.length === 0) return undefined;
  return markup`<dl>${facts.map(({ label, text }) => markup`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;
}

export function folded(summary: string, content: Markup | undefined): Markup | undefined {
  return content && markup`<details><summary>${summary}</summary>${content}</details>`;
}

function side(cards: Card[]): Markup {
  return markup`<div class="cards">${cards.map(
    ({ caption, content }) =>
      markup`<figure><figcaption>${caption}</figcaption>${content}</figure>\n`,
  )}</div>`;
}

/** Side by side, and folded by query where they are many. */
export function cards(all: Card[], noun = 'chart'): Markup | undefined {
  if (all.length === 0) return undefined;
  if (all.length <= OPEN_CARDS) return side(all);
  return markup`${[...Map.groupBy(all, ({ query }) => query ?? 'All queries')].map(([query, own]) =>
    folded(`${query}: ${counted(own.length, noun)}`, side(own)),
  )}`;
}

export function inChunks<T>(items: T[], size: number): T[][] {
  return [...Map.groupBy(items, (_, index) => Math.floor(index / size)).values()];
}

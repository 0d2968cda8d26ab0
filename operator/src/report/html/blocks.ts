/** Renders sections as HTML, and lays out the charts that only HTML has. */
import { counted } from '../../util/numbers.ts';
import { sum } from '../../util/sum.ts';
import type { Block, TableHeading, Item, Section, Style, TableBlock } from '../blocks.ts';
import { type Content, type Markup, markup, multiline } from '../markup.ts';

/** More cards or rows than these would bury what is below them, so they are folded. */
const OPEN_CARDS = 12;
const OPEN_ROWS_OF_CHAPTER = 24;
export const MOST_OPEN_ROWS = 60;

/** What stands under one heading of the page. It is left out when it has no content. */
export interface Chapter {
  title: string;
  /** How to read it. */
  guide?: string;
  content: (Markup | undefined)[];
}

export interface Card {
  caption: string;
  content: Content;
}

const CLASSES = { dim: 'guide', green: 'notices passed', red: 'notices', yellow: 'notices' };

function renderList(items: Item[], style: Style | undefined): Markup {
  if (!style && items.every(({ label }) => label))
    return markup`<dl>${items.map(({ label, text }) => markup`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;
  const entries = items.map(
    ({ label, text, details }) =>
      markup`<li>${label && markup`<b>${label}:</b> `}${text}${details && markup`<small>${details.join(', ')}</small>`}</li>`,
  );
  return markup`<ul class="${style && CLASSES[style]}">${entries}</ul>`;
}

function renderTable({ headings, rows }: TableBlock): Markup {
  const kind = (heading?: TableHeading) => heading?.numeric && markup` class="number"`;
  const head = headings.map((each) => markup`<th scope="col"${kind(each)}>${each.title}</th>`);
  const body = rows.map(
    ({ texts }) =>
      markup`<tr>${texts.map((text, at) => markup`<td${kind(headings[at])}>${text}</td>`)}</tr>\n`,
  );
  return markup`<div class="scrolls" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function renderBlock(block: Block): Markup {
  switch (block.kind) {
    case 'table':
      return renderTable(block);
    case 'list':
      return renderList(block.items, block.style);
    case 'paragraph':
      return markup`<p class="${block.style && CLASSES[block.style]}">${block.text}</p>`;
    case 'log':
    case 'code':
      return markup`<pre>${multiline(block.text)}</pre>`;
  }
}

export function blocksAsHtml(blocks: Block[]): Markup | undefined {
  return blocks.length > 0 ? markup`${blocks.map(renderBlock)}` : undefined;
}

const rowsIn = (blocks: Block[]) =>
  sum(blocks.map((block) => (block.kind === 'table' ? block.rows.length : 0)));

/** Sections that share a chapter become its subsections. */
export function chaptersOf(sections: Section[]): Chapter[] {
  const shown = sections.filter(({ blocks }) => blocks.length > 0);
  return [...Map.groupBy(shown, ({ chapter, title }) => chapter ?? title)].map(([name, own]) => {
    const isLong = rowsIn(own.flatMap(({ blocks }) => blocks)) > OPEN_ROWS_OF_CHAPTER;
    const content = own.map(({ title, blocks }) => {
      const [body, rows] = [blocksAsHtml(blocks), rowsIn(blocks)];
      if (title === name) return rows > MOST_OPEN_ROWS ? folded(counted(rows, 'row'), body) : body;
      const isFolded = (isLong && rows > 0) || blocks.some(isLongList);
      return isFolded ? folded(title, body) : markup`<h3>${title}</h3>${body}`;
    });
    return { title: name, content };
  });
}

function isLongList(block: Block): boolean {
  return block.kind === 'list' && block.items.length > OPEN_ROWS_OF_CHAPTER;
}

export function folded(summary: string, content: Markup | undefined): Markup | undefined {
  return content && markup`<details><summary>${summary}</summary>${content}</details>`;
}

export function sideBySide(cards: Card[]): Markup | undefined {
  if (cards.length === 0) return undefined;
  return markup`<div class="cards">${cards.map(
    ({ caption, content }) =>
      markup`<figure><figcaption>${caption}</figcaption>${content}</figure>\n`,
  )}</div>`;
}

/** Draws the cards of each query's items side by side, and folds them by query if they are many. */
export function cardsByQuery<T extends { query: string }>(
  items: T[],
  cardsOf: (query: string, own: T[]) => Card | Card[],
  noun = 'chart',
): Markup | undefined {
  const groups = [...Map.groupBy(items, ({ query }) => query)].map(([query, own]) => ({
    query,
    cards: [cardsOf(query, own)].flat(),
  }));
  const all = groups.flatMap(({ cards }) => cards);
  if (all.length <= OPEN_CARDS) return sideBySide(all);
  return markup`${groups.map(({ query, cards }) =>
    folded(`${query}: ${counted(cards.length, noun)}`, sideBySide(cards)),
  )}`;
}

export function inChunks<T>(items: T[], size: number): T[][] {
  return [...Map.groupBy(items, (_, index) => Math.floor(index / size)).values()];
}

/** Renders sections as GitHub-flavoured Markdown, in which users' text stays text. */
import { counted } from '../util/numbers.ts';
import type { Block, Item, Section, TableBlock } from './blocks.ts';
import { nameOf, type RunRecord } from './record.ts';
import { reportSections } from './sections.ts';
import { printable, truncated } from './text.ts';

/** GitHub refuses a comment of more than 65,536 characters. A workflow may use the rest. */
export const MAX_COMMENT_LENGTH = 60_000;
const OPEN_ROWS = 20;
const LONGEST_TEXT = 1000;
const WORD_JOINER = '&#8288;';

/** The result is neither formatting nor a link, and it mentions no one and no issue. */
function escaped(text: string): string {
  return truncated(printable(text), LONGEST_TEXT)
    .trim()
    .replace(/[\\`*_[\]<>|~&$#]|^[-+=]|(?<=^\d+)[.)](?!\S)|(?<=www)\.|:(?=\S)/gi, '\\$&')
    .replace(/[@#]|(?<=\bGH)-/gi, `$&${WORD_JOINER}`);
}

function fenced(content: string): string {
  const lines = content.split(/\r?\n/).map(printable).join('\n');
  const longest = Math.max(2, ...(lines.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}text\n${lines}\n${fence}`;
}

function folded(summary: string, content: string): string {
  return `<details><summary>${summary}</summary>\n\n${content}\n\n</details>`;
}

function limited(parts: string[], limit: number, separator = '\n'): string {
  const rest = `\n\n… and ${parts.length - limit} more, which do not fit a comment.`;
  return parts.slice(0, limit).join(separator) + (parts.length > limit ? rest : '');
}

function itemLine({ label, text, details = [] }: Item): string {
  const aside = details.length > 0 ? `\n  - ${escaped(details.join(', '))}` : '';
  return `- ${label ? `**${escaped(label)}**: ` : ''}${escaped(text)}${aside}`;
}

function tableLines({ headings, rows }: TableBlock, limit: number): string {
  const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
  const body = rows.map(({ texts }) => line(texts.map(escaped)));
  return [
    line(headings.map(({ title }) => escaped(title))),
    line(headings.map(({ numeric }) => (numeric ? '--:' : '---'))),
    limited(body, limit),
  ].join('\n');
}

function renderBlock(block: Block, limit: number): string {
  switch (block.kind) {
    case 'table': {
      const [lines, { length }] = [tableLines(block, limit), block.rows];
      return length > OPEN_ROWS ? folded(counted(length, 'row'), lines) : lines;
    }
    case 'list':
      return limited(block.items.map(itemLine), limit);
    case 'paragraph':
      return escaped(block.text);
    case 'log':
    case 'code':
      return fenced(block.text);
  }
}

/** No list, table or chapter has more than `limit` entries. */
export function sectionsAsMarkdown(sections: Section[], limit = Infinity): string {
  const render = ({ title, blocks, isMinor }: Section) => {
    const body = blocks.map((block) => renderBlock(block, limit)).join('\n\n');
    return isMinor ? folded(escaped(title), body) : `### ${escaped(title)}\n\n${body}`;
  };
  const shown = sections.filter(({ blocks }) => blocks.length > 0);
  const chapters = Map.groupBy(shown, (section) => section.chapter ?? section).values();
  return [...chapters].map((own) => `${limited(own.map(render), limit, '\n\n')}\n`).join('\n');
}

/** A run's report, short enough for a comment on a pull request. */
export function renderMarkdown(record: RunRecord): string {
  const title = escaped(['Stagewatch', nameOf(record)].filter(Boolean).join(': '));
  const sections = reportSections(record, { ranks: 8, comparisons: OPEN_ROWS });
  for (let limit = 256; ; limit /= 2) {
    const comment = `## ${title}\n\n${sectionsAsMarkdown(sections, limit)}`;
    if (comment.length <= MAX_COMMENT_LENGTH || limit === 1) return comment;
  }
}

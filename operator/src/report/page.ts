/** Renders sections for a terminal of 100 columns. */
import { styleText } from 'node:util';
import { type Block, itemText, type Section, type Style } from './blocks.ts';
import { layOutTable } from './grid.ts';
import { printable, wrapped } from './text.ts';

export interface RenderOptions {
  colour: boolean;
}

interface Line {
  text: string;
  style?: Style | 'bold';
}

const PAGE_WIDTH = 100;
const INDENT = '  ';
const BODY_WIDTH = PAGE_WIDTH - INDENT.length;

/** Wraps the text with a hanging indent, and keeps its own line breaks. */
function hanging(text: string, style?: Style, margin = ''): Line[] {
  return text
    .split(/\r?\n/)
    .flatMap((line) => wrapped(printable(line), BODY_WIDTH - margin.length - INDENT.length))
    .map((line, index) => ({ text: margin + (index > 0 ? INDENT : '') + line, style }));
}

function linesOf(block: Block): Line[] {
  switch (block.kind) {
    case 'table': {
      const { lines, dropped } = layOutTable(block, BODY_WIDTH);
      const note = `Columns not shown: ${dropped.join(', ')}`;
      return dropped.length > 0 ? [...lines, ...hanging(note, 'dim')] : lines;
    }
    case 'list':
      return block.items.flatMap(({ details = [], ...item }) => [
        ...hanging(itemText(item), block.style),
        ...details.flatMap((detail) => hanging(detail, 'dim', INDENT + INDENT)),
      ]);
    case 'code':
      return block.text.split('\n').map((text) => ({ text }));
    case 'paragraph':
    case 'log':
      return hanging(block.text, block.style);
  }
}

/** All text passes through here, so the only escape codes on a page are those of its styles. */
export function renderPage(sections: Section[], { colour }: RenderOptions): string {
  const paint = ({ text, style }: Line) => {
    const safe = printable(text).trimEnd();
    return `${colour && style ? styleText(style, safe, { validateStream: false }) : safe}\n`;
  };
  return sections
    .filter(({ blocks, isMinor }) => blocks.length > 0 && !isMinor)
    .map(({ title, blocks }) =>
      [
        ...wrapped(printable(title), PAGE_WIDTH).map((text) => paint({ text, style: 'bold' })),
        ...blocks.flatMap(linesOf).map(({ text, style }) => paint({ text: INDENT + text, style })),
      ].join(''),
    )
    .join('\n');
}

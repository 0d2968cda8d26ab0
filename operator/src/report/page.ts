import { styleText } from 'node:util';
import { PAGE_WIDTH, printable, wrapped } from './text.ts';

export type Style = 'bold' | 'dim' | 'green' | 'red' | 'yellow';

export interface Line {
  text: string;
  style?: Style;
}

/** Left out of the page when it has no lines. */
export interface Section {
  title: string;
  lines: Line[];
}

export interface RenderOptions {
  colour: boolean;
}

const INDENT = '  ';
export const BODY_WIDTH = PAGE_WIDTH - INDENT.length;

/** Wraps the text with a hanging indent, and keeps its own line breaks. */
export function paragraph(text: string, style?: Style, depth = 0): Line[] {
  const margin = INDENT.repeat(depth);
  return text
    .split(/\r?\n/)
    .flatMap((line) => wrapped(printable(line), BODY_WIDTH - margin.length - INDENT.length))
    .map((line, index) => ({ text: margin + (index > 0 ? INDENT : '') + line, style }));
}

/** All text passes through here, so the only escape codes on a page are those of its styles. */
export function renderPage(sections: Section[], { colour }: RenderOptions): string {
  const paint = ({ text, style }: Line) => {
    const safe = printable(text).trimEnd();
    return `${colour && style ? styleText(style, safe, { validateStream: false }) : safe}\n`;
  };
  return sections
    .filter(({ lines }) => lines.length > 0)
    .map(({ title, lines }) =>
      [
        ...wrapped(printable(title), PAGE_WIDTH).map((text) => paint({ text, style: 'bold' })),
        ...lines.map(({ text, style }) => paint({ text: INDENT + text, style })),
      ].join(''),
    )
    .join('\n');
}

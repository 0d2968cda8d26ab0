/** SVG neither wraps nor measures text, so a label's width is estimated, generously, for Arial. */
import stringWidth from 'string-width';
import { sum } from '../../util/sum.ts';
import { printable, truncated, wrapped } from '../text.ts';

const MOST_LINES = 3;
const MOST_CHARACTERS = 90;

function pixelsOfCharacter(character: string): number {
  if (/[ .,:;'|!/()fijlrt-]/.test(character)) return 4.4;
  if (/[mwMW@%…]/.test(character)) return 13;
  return /[a-z\d_=]/.test(character) ? 7.7 : Math.max(10, 7 * stringWidth(character));
}

export function pixelsOf(text: string): number {
  return sum(Array.from(text, pixelsOfCharacter));
}

/** Wraps before it cuts, since labels often differ only at their end. */
export function linesWithin(text: string, pixels: number): string[] {
  const shown = truncated(printable(text), MOST_LINES * MOST_CHARACTERS);
  for (let width = MOST_CHARACTERS; ; width--) {
    const all = wrapped(shown, width);
    const rest = truncated(all.slice(MOST_LINES - 1).join(' '), width);
    const lines = all.length > MOST_LINES ? [...all.slice(0, MOST_LINES - 1), rest] : all;
    if (width === 2 || lines.every((line) => pixelsOf(line) <= pixels)) return lines;
  }
}

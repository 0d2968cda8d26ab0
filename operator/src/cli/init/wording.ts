import { printable, truncated } from '../../report/text.ts';
import { shellQuoted } from '../program.ts';

const SHOWN_WIDTH = 60;

/** A user's text, short and on one line. */
export function quoted(text: string): string {
  return `"${truncated(printable(text.slice(0, 10 * SHOWN_WIDTH)), SHOWN_WIDTH)}"`;
}

/** A path as one word of a shell command. */
export function shellWord(path: string): string {
  return shellQuoted(path.startsWith('-') ? `./${path}` : path);
}

import { printable, truncated } from '../report/text.ts';

const SHOWN_WIDTH = 60;

/** A user's text, short and on one line. */
export function quoted(text: string): string {
  return `"${truncated(printable(text.slice(0, 10 * SHOWN_WIDTH)), SHOWN_WIDTH)}"`;
}

/** A path as one word of a shell command. */
export function shellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

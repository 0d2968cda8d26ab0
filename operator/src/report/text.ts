import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';

/** Control characters, line separators, the marks that reorder text, and what XML forbids. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Cs}\ufffe\uffff]/gu;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Spells out every character that a terminal would obey instead of showing. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (found) => ESCAPES[found] ?? `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const graphemes = new Intl.Segmenter();

/** The longest start of the text that fits, but at least one character. */
function startOf(text: string, width: number): string {
  let used = 0;
  for (const { segment, index } of graphemes.segment(text)) {
    used += stringWidth(segment);
    if (used > width && index > 0) return text.slice(0, index);
  }
  return text;
}

export function truncated(text: string, width: number): string {
  return stringWidth(text) <= width ? text : `${startOf(text, width - 1)}…`;
}

/**
 * wrap-ansi breaks only at spaces, so one is added after each comma. The NUL marks it for removal.
 */
const SOFT_BREAK = '\0 ';

/** Breaks printable text after spaces and commas, and inside a word only when it is wider than a line. */
export function wrapped(text: string, width: number): string[] {
  if (stringWidth(text) <= width) return [text];
  const words = text.trimStart().replace(/,(?=[^ \d])/g, `,${SOFT_BREAK}`);
  const indent = text.slice(0, Math.min(text.search(/\S|$/), width / 2));
  return wrapAnsi(words, width - indent.length, { hard: true })
    .split('\n')
    .map(
      (line, index) =>
        (index === 0 ? indent : '') + line.replaceAll(SOFT_BREAK, '').replaceAll('\0', ''),
    );
}

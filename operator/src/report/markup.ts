/** HTML and XML in which whatever is not already markup stays text. */
import { printable } from './text.ts';

export class Markup {
  readonly source: string;

  /** For markup that a serializer made, or a constant. */
  constructor(source: string) {
    this.source = source;
  }
}

export type Content = Markup | string | number | undefined | false | Content[];

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (found) => `&#${found.charCodeAt(0)};`);
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  return content === undefined || content === false ? '' : escaped(String(content));
}

/** A template tag. Values are safe between tags and in quoted attributes. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(values[index])).join(''));
}

/** Keeps the text's line breaks and tabs, which `markup` would spell out as escapes. */
export function multiline(text: string): Markup {
  const lines = text.split(/\r?\n/).map((line) => line.split('\t').map(escaped).join('\t'));
  return new Markup(lines.join('\n'));
}

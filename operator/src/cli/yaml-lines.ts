import { isMap, isNode, isSeq, LineCounter, parseAllDocuments } from 'yaml';
import { fieldAt, type Path } from '../api/parse.ts';

/** The line, from 1, of each field and list item of a document, by its path. The root is ''. */
export type Lines = Map<string, number>;

/** For each document of a YAML text. */
export function linesOfDocuments(text: string): Lines[] {
  const lineCounter = new LineCounter();
  // A lone CR ends a line in YAML, but not for this parser.
  const documents = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), {
    lineCounter,
    schema: 'failsafe',
    uniqueKeys: false,
  });
  return documents.map(({ contents }) => {
    const lines: Lines = new Map();
    for (const [path, offset] of startsWithin(contents, [])) {
      // A key comes before its value, so a field's line is that of its key.
      if (!lines.has(fieldAt(path))) lines.set(fieldAt(path), lineCounter.linePos(offset).line);
    }
    return lines;
  });
}

function* startsWithin(node: unknown, path: Path): Generator<[Path, offset: number]> {
  if (isNode(node) && node.range) yield [path, node.range[0]];
  if (isSeq(node))
    for (const [index, item] of node.items.entries()) yield* startsWithin(item, [...path, index]);
  if (isMap(node))
    for (const { key, value } of node.items) {
      yield* startsWithin(key, [...path, String(key)]);
      yield* startsWithin(value, [...path, String(key)]);
    }
}

/** The line of a field or, where the file lacks it, of the nearest one around it. */
export function lineOf(lines: Lines, path: Path): number {
  return lines.get(fieldAt(path)) ?? (path.length > 0 ? lineOf(lines, path.slice(0, -1)) : 1);
}

import { type Event, EVENT_ID, getScalarValue, parseEvents } from 'js-yaml';
import { fieldAt, type Path } from '../api/parse.ts';

/** The line, from 1, of each field and list item of a document, by its path. The root is ''. */
export type Lines = Map<string, number>;

interface Collection {
  path: Path;
  isMapping: boolean;
  /** A mapping's nodes are its keys and values by turns. */
  nodes: number;
  key: string;
}

/** For each document of a YAML text. */
export function linesOfDocuments(text: string): Lines[] {
  const lineAt = lineCounter(text);
  const documents: Lines[] = [];
  const open: Collection[] = [];
  for (const event of parseEvents(text, {})) {
    if (event.type === EVENT_ID.DOCUMENT) documents.push(new Map());
    else if (event.type === EVENT_ID.POP) open.pop();
    else {
      const path = step(
        open.at(-1),
        event.type === EVENT_ID.SCALAR ? getScalarValue(text, event) : '',
      );
      const [lines, field, start] = [documents.at(-1), fieldAt(path), startOf(event)];
      // A key comes before its value, so a field's line is that of its key.
      if (start >= 0 && !lines?.has(field)) lines?.set(field, lineAt(start));
      if ('start' in event)
        open.push({ path, isMapping: event.type === EVENT_ID.MAPPING, nodes: 0, key: '' });
    }
  }
  return documents;
}

/** Moves on to a collection's next node, and gives its path. */
function step(parent: Collection | undefined, scalar: string): Path {
  if (!parent) return [];
  const index = parent.nodes++;
  if (!parent.isMapping) return [...parent.path, index];
  if (index % 2 === 0) parent.key = scalar;
  return [...parent.path, parent.key];
}

/** Negative for a value that is left out. */
function startOf(event: Event): number {
  if ('start' in event) return event.start;
  if ('valueStart' in event) return event.valueStart;
  return 'anchorStart' in event ? event.anchorStart : -1;
}

/** Events come in the order of the text, so the count only goes forward. */
function lineCounter(text: string): (offset: number) => number {
  const breaks = [...text.matchAll(/\r\n?|\n/g)].map(({ index }) => index);
  let passed = 0;
  return (offset) => {
    while ((breaks[passed] ?? Infinity) < offset) passed++;
    return passed + 1;
  };
}

/** The line of the field that a problem starts with or, where the file lacks it, of the nearest one around it. */
export function lineOf(lines: Lines, problem: string): number {
  const ends = [...problem.matchAll(/[.[:, ]/g)].map(({ index }) => index);
  const field = ends.map((end) => problem.slice(0, end)).findLast((start) => lines.has(start));
  return lines.get(field ?? '') ?? 1;
}

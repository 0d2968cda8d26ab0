/** What the CLI needs to know of a SQL script. The runner's sql_script.py splits by the same rules. */

const OPAQUE =
  /--[^\r\n]*|\/\*|\b[rR](?:'[^']*'|"[^"]*")|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`/gs;
const QUERY = /^[\s(]*(SELECT|WITH|VALUES|TABLE|FROM)\b/i;
const WRITE = /\b(INSERT\s+(INTO|OVERWRITE)|MERGE\s+INTO)\b/i;
/** A word that is neither a number nor a parameter. */
const WORD = /(?<![\p{L}\p{M}\p{N}_:])\d*[\p{L}_][\p{L}\p{M}\p{N}_]*/gu;

interface Piece {
  kind: 'code' | 'comment' | 'quoted';
  text: string;
}

function piecesOf(script: string): Piece[] {
  const pieces: Piece[] = [];
  const opaque = new RegExp(OPAQUE);
  let position = 0;
  for (let found = opaque.exec(script); found; found = opaque.exec(script)) {
    const end = found[0] === '/*' ? commentEnd(script, found.index) : opaque.lastIndex;
    pieces.push(
      { kind: 'code', text: script.slice(position, found.index) },
      { kind: /^[-/]/.test(found[0]) ? 'comment' : 'quoted', text: script.slice(found.index, end) },
    );
    position = opaque.lastIndex = end;
  }
  return [...pieces, { kind: 'code', text: script.slice(position) }];
}

/** Spark's comments nest. */
function commentEnd(script: string, start: number): number {
  let depth = 0;
  for (const mark of script.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return start + mark.index + 2;
  }
  return script.length;
}

/** With comments and quoted text hidden, and every line in its place. */
function codeOf(script: string): string {
  return piecesOf(script)
    .map(({ kind, text }) =>
      kind === 'code' ? text : text.replace(/./g, kind === 'comment' ? ' ' : '?'),
    )
    .join('');
}

export function countQueries(script: string): number {
  return codeOf(script)
    .split(';')
    .filter((statement) => QUERY.test(statement) && !WRITE.test(statement)).length;
}

/** Not the :int of struct<a:int> or of a::int. */
export function parameterUses(script: string): { name: string; line: number }[] {
  return codeOf(script)
    .split('\n')
    .flatMap((text, index) =>
      (text.match(/(?<=(?<![\w:?]):)[A-Za-z_]\w*/g) ?? []).map((name) => ({
        name,
        line: index + 1,
      })),
    );
}

export function parametersOf(script: string): string[] {
  return parameterUses(script).map(({ name }) => name);
}

/** Calls `replace` with each bare or backquoted name, and puts what it returns in its place. */
export function mapNames(script: string, replace: (name: string) => string | undefined): string {
  const mapped = ({ kind, text }: Piece): string => {
    if (kind === 'code') return text.replace(WORD, (word) => replace(word) ?? word);
    const name = text.startsWith('`') ? replace(text.slice(1, -1)) : undefined;
    return name === undefined ? text : `\`${name}\``;
  };
  return piecesOf(script).map(mapped).join('');
}

/** Names in other dialects of SQL, but text in Spark's. */
export function doubleQuoted(script: string): string[] {
  return piecesOf(script)
    .filter(({ kind, text }) => kind === 'quoted' && text.startsWith('"'))
    .map(({ text }) => text.slice(1, -1));
}

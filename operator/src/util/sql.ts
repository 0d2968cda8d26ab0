/** What the CLI needs to know of a SQL script, with no Spark at hand. The runner has the last word. */
import { CharStreams } from 'antlr4ng';
import { SparkSqlLexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';

const QUERY = /^[\s(]*(SELECT|WITH|VALUES|TABLE|FROM)\b/i;
const WRITE = /\b(INSERT\s+(INTO|OVERWRITE)|MERGE\s+INTO)\b/i;
const WRITE_OF_ROWS =
  /\bINSERT\s+(INTO|OVERWRITE)\b|^\s*(CREATE|REPLACE)\s+(OR\s+REPLACE\s+|EXTERNAL\s+)?TABLE\b.*\b(SELECT|VALUES|AS\s+TABLE)\b/is;
/** A word that is neither a number nor a parameter. */
const WORD = /(?<![\p{L}\p{M}\p{N}_:]|\$\{)\d*[\p{L}_][\p{L}\p{M}\p{N}_]*/gu;
/** Not the `:int` of `struct<a:int>` or `a::int`, nor the `:kind` of `parse_json(a):kind`. */
const PARAMETER = /(?<=(?<![\w:?)\]]):)[A-Za-z_]\w*/g;
const VARIABLE = /(?<=\$\{(?:hivevar:|hiveconf:)?)[^\s}:]+(?=\})/g;

interface Piece {
  kind: 'code' | 'comment' | 'quoted';
  text: string;
}

function piecesOf(script: string): Piece[] {
  const lexer = new SparkSqlLexer(CharStreams.fromString(script));
  lexer.removeErrorListeners();
  // The lexer counts code points.
  const characters = Array.from(script);
  const slice = (from: number, to?: number) => characters.slice(from, to).join('');
  const pieces: Piece[] = [];
  let position = 0;
  for (const { start, stop } of lexer.getAllTokens()) {
    const text = slice(start, stop + 1);
    const kind = /^(--|\/\*[^+])/.test(text) ? 'comment' : /^r?['"`]./is.test(text) && 'quoted';
    if (!kind) continue;
    pieces.push({ kind: 'code', text: slice(position, start) }, { kind, text });
    position = stop + 1;
  }
  return [...pieces, { kind: 'code', text: slice(position) }];
}

/** A notebook's cell ends a statement, and one marked %sql is saved as comments. */
function withoutCells(script: string): string {
  if (!script.startsWith('-- Databricks notebook source')) return script;
  return script
    .split(/^-- COMMAND -+(?=\s*$)/m)
    .map((cell) =>
      /^-- MAGIC ?%sql\b/m.test(cell) ? cell.replace(/^-- MAGIC ?(%sql)?/gm, '') : cell,
    )
    .join(';');
}

/** With those kinds of text hidden, and every line in its place. */
function masked(script: string, masks: Partial<Record<Piece['kind'], string>>): string {
  return piecesOf(withoutCells(script))
    .map(({ kind, text }) => (masks[kind] ? text.replace(/./g, masks[kind]) : text))
    .join('');
}

function codeOf(script: string): string {
  return masked(script, { comment: ' ', quoted: '?' });
}

/** Each query is a result, and so is a last INSERT or CREATE TABLE AS that follows them all. */
export function resultsIn(script: string): { count: number; endsInWrite: boolean } {
  const statements = codeOf(script).split(';');
  const isQuery = (statement: string) => QUERY.test(statement) && !WRITE.test(statement);
  const endsInWrite =
    statements.findLastIndex((each) => WRITE_OF_ROWS.test(each)) >
    statements.findLastIndex(isQuery);
  return { count: statements.filter(isQuery).length + Number(endsInWrite), endsInWrite };
}

/** Of `:name`, and of `${name}` unless the script sets it. */
export function parameterUses(script: string): { name: string; line: number }[] {
  const code = codeOf(script);
  const set = [...code.matchAll(/\bSET\s+(?:hivevar:)?([^\s=]+)\s*=/gi)].map(([, name]) => name);
  const uses = (text: string, use: RegExp) =>
    text
      .split('\n')
      .flatMap((line, index) => (line.match(use) ?? []).map((name) => ({ name, line: index + 1 })));
  const variables = uses(masked(script, { comment: ' ' }), VARIABLE);
  return [
    ...uses(code, PARAMETER),
    ...variables.filter(({ name }) => !set.includes(name) && !name.startsWith('spark.')),
  ];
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

import { z } from 'zod';
import { didYouMean, noSuch } from './suggest.ts';

/** The keys that lead to a field. For a command line, the first is a flag or a phrase. */
export type Path = PropertyKey[];

export interface Problem {
  path: Path;
  message: string;
  /** Printed after the field's name, such as "among the columns of sales". */
  remark?: string;
}

export type Parsed<T> =
  { value: T; problems?: undefined } | { value?: undefined; problems: Problem[] };

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'a mapping',
  record: 'a mapping',
  string: 'text',
};

/** Such as spec.queries[0].conf["a.b"]. A flag or a phrase at the start is not quoted. */
export function fieldAt(path: Path): string {
  const [first, ...rest] = path;
  return typeof first === 'string' && /^--| /.test(first)
    ? first + z.core.toDotPath(['_', ...rest]).slice(1)
    : z.core.toDotPath(path);
}

export function formatProblem({ path, message, remark }: Problem): string {
  return `${fieldAt(path) || 'the document'}${remark ? `, ${remark}` : ''}: ${message}`;
}

export function problemAt(path: Path, message: string, remark?: string): Problem {
  return { path, message, remark };
}

/** What a check found. A falsy value is no problem, so a rule reads `isWrong && problemAt(...)`. */
export type MaybeProblems = Problem | Problem[] | false | undefined | '' | 0;

export function gather(...findings: MaybeProblems[]): Problem[] {
  return findings.flatMap((finding) => finding || []);
}

/** Makes the paths start with `to` in place of `from`. Problems elsewhere stay as they are. */
export function reroot(problems: Problem[], to: Path, from: Path = []): Problem[] {
  return problems.map((problem) =>
    from.every((key, at) => problem.path[at] === key)
      ? { ...problem, path: [...to, ...problem.path.slice(from.length)] }
      : problem,
  );
}

/** Checks each item of the list at `path`. The paths that `check` gives start at the item. */
export function checkEach<T>(
  path: Path,
  items: readonly T[] | undefined,
  check: (item: T) => MaybeProblems,
): Problem[] {
  return (items ?? []).flatMap((item, index) => reroot(gather(check(item)), [...path, index]));
}

export function parseAt<S extends z.ZodType>(
  root: Path,
  schema: S,
  input: unknown,
): Parsed<z.output<S>> {
  const result = schema.safeParse(input, { error: explain });
  if (result.success) return { value: result.data };
  const problems = result.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key, index) =>
          problemAt([...issue.path, key], issue.message.split('\n')[index] ?? ''),
        )
      : problemAt(issue.path, issue.message),
  );
  return { problems: reroot(problems, root) };
}

/** Zod's own words stand where this gives none. Unknown fields are one issue, and get a line each. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const hint = (key: string): string =>
        didYouMean(key, known) || `; the fields here are ${known.join(', ')}`;
      return issue.keys.map((key) => `unknown field${hint(key)}`).join('\n');
    }
    case 'invalid_type':
      return issue.input === undefined
        ? 'is missing'
        : `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${shown(issue.input)}`;
    case 'invalid_value':
      return explainChoice(issue.input, issue.values.map(String));
    case 'invalid_key':
      return issue.issues[0]?.message;
    default:
      return undefined;
  }
}

function explainChoice(input: unknown, choices: string[]): string {
  if (typeof input === 'string' && choices.length > 1) return noSuch(input, choices);
  const wanted = `must be ${choices.join(' or ')}`;
  return input === undefined ? `is missing; it ${wanted}` : `${wanted}, not ${shown(input)}`;
}

function shown(input: unknown): string {
  if (input === null) return 'empty';
  if (Array.isArray(input)) return 'a list';
  if (typeof input === 'number') return String(input);
  return typeof input === 'object' ? 'a mapping' : JSON.stringify(input);
}

/** A problem for each value that is not among `known`. */
export function unknownAmong(
  path: Path,
  values: readonly string[] | undefined,
  known: readonly string[],
  remark?: string,
): Problem[] {
  return (values ?? [])
    .filter((value) => !known.includes(value))
    .map((value) => problemAt(path, noSuch(value, known), remark));
}

/** The same for a field that is a list: each problem names its item. */
export const unknownItems: typeof unknownAmong = (path, values, known, remark) =>
  checkEach(path, values, (value) => unknownAmong([], [value], known, remark));

import { z } from 'zod';
import { didYouMean, noSuch } from './suggest.ts';

export type Parsed<T> =
  { value: T; problems?: undefined } | { value?: undefined; problems: string[] };

export type Path = PropertyKey[];

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'a mapping',
  record: 'a mapping',
  string: 'text',
};

/** Such as spec.queries[0].conf["a.b"]. The CLI finds a problem's line by it. */
export function fieldAt(path: Path): string {
  return z.core.toDotPath(path);
}

/** Each problem starts with the path of its field. */
export function parseSpec<S extends z.ZodType>(schema: S, spec: unknown): Parsed<z.output<S>> {
  return parseAt(['spec'], schema, spec);
}

export function parseAt<S extends z.ZodType>(
  root: Path,
  schema: S,
  input: unknown,
): Parsed<z.output<S>> {
  const result = schema.safeParse(input, { error: explain });
  if (result.success) return { value: result.data };
  const problem = (path: Path, message = ''): string =>
    `${fieldAt([...root, ...path]) || 'the document'}: ${message}`;
  return {
    problems: result.error.issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key, index) =>
            problem([...issue.path, key], issue.message.split('\n')[index]),
          )
        : problem(issue.path, issue.message),
    ),
  };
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
  field: string,
  values: readonly string[] | undefined,
  known: readonly string[],
): string[] {
  return (values ?? [])
    .filter((value) => !known.includes(value))
    .map((value) => `${field}: ${noSuch(value, known)}`);
}

/** The same for a field that is a list: each problem names its item. */
export function unknownItems(
  field: string,
  values: readonly string[] | undefined,
  known: readonly string[],
  remark = '',
): string[] {
  return (values ?? []).flatMap((value, index) =>
    unknownAmong(`${field}[${index}]${remark}`, [value], known),
  );
}

/** The field for a key of a mapping, which may need quotes. */
export function member(field: string, key: string): string {
  return field + fieldAt(['_', key]).slice(1);
}

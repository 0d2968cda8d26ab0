import { z } from 'zod';

export type Parsed<T> =
  { value: T; problems?: undefined } | { value?: undefined; problems: string[] };

/** Each problem starts with the path of its field. */
export function parseSpec<S extends z.ZodType>(schema: S, spec: unknown): Parsed<z.output<S>> {
  const result = schema.safeParse(spec);
  if (result.success) return { value: result.data };
  return {
    problems: result.error.issues.map(
      ({ path, message }) => `${z.core.toDotPath(['spec', ...path])}: ${message}`,
    ),
  };
}

/** A problem for each value that is not among `known`. */
export function unknownAmong(
  field: string,
  values: readonly string[] | undefined,
  known: readonly string[],
): string[] {
  const choices = known.length > 0 ? `there are ${known.join(', ')}` : 'there are none';
  return (values ?? [])
    .filter((value) => !known.includes(value))
    .map((value) => `${field}: there is no ${value}; ${choices}`);
}

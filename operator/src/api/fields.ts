import { z } from 'zod';

/** A cross-field rule, written once for the API server (CEL) and once for the CLI. */
export interface Rule<T> {
  cel: string;
  message: string;
  holds: (value: T) => boolean;
}

export function withRules<S extends z.ZodType>(schema: S, ...rules: Rule<z.output<S>>[]): S {
  return rules
    .reduce((refined, { holds, message }) => refined.refine(holds, message), schema)
    .meta({
      'x-kubernetes-validations': rules.map(({ cel, message }) => ({ rule: cel, message })),
    });
}

function countSet(fields: string[]): { cel: string; of: (value: object) => number } {
  return {
    cel: fields.map((field) => `(has(self.${field}) ? 1 : 0)`).join(' + '),
    of: (value) => fields.filter((field) => Reflect.get(value, field) !== undefined).length,
  };
}

export function exactlyOneOf(...fields: string[]): Rule<object> {
  const count = countSet(fields);
  const message = `set exactly one of ${fields.join(', ')}`;
  return { cel: `${count.cel} == 1`, message, holds: (value) => count.of(value) === 1 };
}

export function atMostOneOf(...fields: string[]): Rule<object> {
  const count = countSet(fields);
  const message = `set at most one of ${fields.join(', ')}`;
  return { cel: `${count.cel} <= 1`, message, holds: (value) => count.of(value) <= 1 };
}

/** A list whose items are told apart by `name`. */
export function namedList<T extends z.ZodType<{ name: string }>>(
  item: T,
  min: number,
  max: number,
) {
  return z
    .array(item)
    .min(min)
    .max(max)
    .refine((items) => new Set(items.map(({ name }) => name)).size === items.length, {
      error: 'names must be unique',
    })
    .meta({ 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': ['name'] });
}

/** A list of one or more distinct scalars. */
export function distinctList<T extends z.ZodType>(item: T, max: number) {
  return z
    .array(item)
    .min(1)
    .max(max)
    .refine((items) => new Set(items).size === items.length, { error: 'values must be unique' })
    .meta({ 'x-kubernetes-list-type': 'set' });
}

/** Valid in SQL, Python, Avro and Parquet without quoting. */
export const identifier = z
  .string()
  .max(128)
  .regex(/^[A-Za-z][A-Za-z0-9_]*$/, 'use letters, digits and _, starting with a letter');

/** Valid as a file name, a Redis key and a part of a cell's ID. */
export const label = z
  .string()
  .max(63)
  .regex(/^[A-Za-z0-9][A-Za-z0-9_.-]*$/, 'use letters, digits, _, . and -');

export const objectName = z
  .string()
  .max(253)
  .regex(/^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$/, 'must be the name of a Kubernetes object');

export const objectRef = z.strictObject({
  name: objectName.describe('Name of the object, in the same namespace.'),
});

export const configMapKey = z
  .string()
  .max(253)
  .regex(/^[A-Za-z0-9_-][A-Za-z0-9_.-]*$/, 'use letters, digits, _, . and -');

export const pythonFunction = z
  .string()
  .max(253)
  .regex(/^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$/, 'write it as module:function');

export const imageReference = z.string().min(1).max(512);

/** The API server would quote a `pattern` and say no more, so a rule says what to write. */
function writtenLike(examples: string, pattern: string) {
  const message = `write it like ${examples}`;
  return z
    .string()
    .max(24)
    .regex(new RegExp(pattern), message)
    .meta({ 'x-kubernetes-validations': [{ rule: `self.matches('${pattern}')`, message }] });
}

const DURATION = '([1-9][0-9]{0,5}[hms])+';

export const duration = writtenLike('90s, 10m or 1h30m', `^${DURATION}$`);

export const durationOrNone = writtenLike('90s, 10m or 1h30m, or none', `^(none|${DURATION})$`);

export const byteSize = writtenLike('512Mi or 2Gi', '^[1-9][0-9]{0,5}(Mi|Gi|Ti)$');

export const cpuQuantity = z
  .union([z.string().regex(/^[0-9]+(m|\.[0-9]{1,3})?$/, 'write it like 500m or 2'), z.int()])
  .transform(String);

/** YAML reads an unquoted 2015 as a number; it means the same text. */
export const scalarText = z
  .union([z.string(), z.int()], 'must be text; put it in quotes')
  .transform(String);

export const textMap = z.record(z.string(), scalarText);

export const count = z.int().min(0);

export const timestamp = z.string().meta({ format: 'date-time' });

/** Of an upload: SHA-256 over its files' names and contents. */
export const sha256Digest = z.string().regex(/^[0-9a-f]{64}$/);

import { readFile } from 'node:fs/promises';
import { FAILSAFE_SCHEMA, loadAll } from 'js-yaml';
import { z } from 'zod';
import { API_VERSION, objectName } from '../api/fields.ts';
import { parseSpec } from '../api/parse.ts';
import { messageOf } from '../util/errors.ts';
import { mapValues } from '../util/records.ts';
import { refuse, UsageError } from './errors.ts';

const envelopeSchema = z.object({
  apiVersion: z.literal(API_VERSION).default(API_VERSION),
  metadata: z.object({
    name: objectName,
    namespace: objectName.optional(),
    labels: z.record(z.string(), z.string()).optional(),
    annotations: z.record(z.string(), z.string()).optional(),
  }),
  spec: z.unknown(),
});

export interface Resource<Spec> {
  /** Where it was read from, for messages. */
  file: string;
  metadata: z.infer<typeof envelopeSchema>['metadata'];
  spec: Spec;
}

/** Refuses what is not UTF-8 rather than change a character of someone's code. */
export async function readText(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new UsageError(`${file}: cannot be read: ${messageOf(error)}`);
  });
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new UsageError(`${file}: is not UTF-8 text; save it as UTF-8`);
  }
}

export async function readYaml(file: string): Promise<unknown[]> {
  const text = await readText(file);
  try {
    return withTextAsTyped(loadAll(text), loadAll(text, { schema: FAILSAFE_SCHEMA })) as unknown[];
  } catch (error) {
    throw new UsageError(`${file}: ${messageOf(error)}`);
  }
}

/** Parameters and settings are text, but YAML would turn 02134 into 2134, and 1.0 into 1. */
function withTextAsTyped(value: unknown, typed: unknown): unknown {
  if (value === null || typeof value !== 'object') return value;
  const part = (item: unknown, key: string | number): unknown => {
    const typedItem: unknown = Reflect.get(typed as object, key);
    return key === 'params' || key === 'conf' ? typedItem : withTextAsTyped(item, typedItem);
  };
  return Array.isArray(value) ? value.map(part) : mapValues(value as Record<string, unknown>, part);
}

/** The one resource of a kind in a file. */
export async function readResource<S extends z.ZodType>(
  file: string,
  kind: string,
  schema: S,
): Promise<Resource<z.output<S>>> {
  const matches = (await readYaml(file)).filter(
    (document) => z.object({ kind: z.literal(kind) }).safeParse(document).success,
  );
  if (matches.length !== 1)
    throw new UsageError(`${file}: expected one ${kind}, found ${matches.length}`);
  const envelope = envelopeSchema.safeParse(matches[0]);
  if (!envelope.success) throw new UsageError(`${file}: ${z.prettifyError(envelope.error)}`);
  const { value, problems = [] } = parseSpec(schema, envelope.data.spec);
  refuse(file, problems);
  return { file, metadata: envelope.data.metadata, spec: value as z.output<S> };
}

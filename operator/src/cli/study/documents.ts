import { readFile } from 'node:fs/promises';
import { FAILSAFE_SCHEMA, loadAll, YAMLException } from 'js-yaml';
import { z } from 'zod';
import { objectName } from '../../api/fields.ts';
import { parseAt, problemAt } from '../../api/parse.ts';
import { nearest } from '../../api/suggest.ts';
import { API_VERSION } from '../../kube/group.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { mapValues } from '../../util/records.ts';
import { located, type YamlSource } from '../errors.ts';
import { linesOfDocuments } from '../yaml-lines.ts';

/** What `kubectl get -o yaml` prints besides; it is accepted and left behind. */
const ignored = z.unknown().optional();

const metadataSchema = z
  .strictObject({
    name: objectName,
    namespace: objectName.optional(),
    labels: z.record(z.string(), z.string()).optional(),
    annotations: z.record(z.string(), z.string()).optional(),
    creationTimestamp: ignored,
    finalizers: ignored,
    generateName: ignored,
    generation: ignored,
    managedFields: ignored,
    ownerReferences: ignored,
    resourceVersion: ignored,
    uid: ignored,
  })
  .transform(({ name, namespace, labels, annotations }) => ({
    name,
    ...(namespace && { namespace }),
    ...(labels && { labels }),
    ...(annotations && { annotations }),
  }));

export interface Document extends YamlSource {
  value: unknown;
}

export interface Resource<Spec> extends YamlSource {
  metadata: z.infer<typeof metadataSchema>;
  spec: Spec;
}

export function readBytes(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => {
    throw new UsageError(`${file}: cannot be read: ${messageOf(error)}`);
  });
}

/** Refuses what is not UTF-8 rather than change a character of someone's code. */
export async function readText(file: string): Promise<string> {
  const bytes = await readBytes(file);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new UsageError(`${file}: is not UTF-8 text; save it as UTF-8`);
  }
}

export async function readDocuments(file: string): Promise<Document[]> {
  const text = await readText(file);
  try {
    const values = withTextAsTyped(
      loadAll(text),
      loadAll(text, { schema: FAILSAFE_SCHEMA }),
    ) as unknown[];
    const lines = linesOfDocuments(text);
    return values.map((value, index) => ({
      file,
      lines: lines[index] ?? new Map<string, number>(),
      value,
    }));
  } catch (error) {
    if (!(error instanceof YAMLException && error.mark))
      throw new UsageError(`${file}: ${messageOf(error)}`);
    const { line, column } = error.mark;
    throw new UsageError(
      `${file}:${line + 1}: not valid YAML at column ${column + 1}: ${error.reason}`,
    );
  }
}

export async function readYaml(file: string): Promise<unknown[]> {
  return (await readDocuments(file)).map(({ value }) => value);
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

export function parseDocument<S extends z.ZodType>(document: Document, schema: S): z.output<S> {
  const parsed = parseAt([], schema, document.value);
  if (parsed.problems) throw new UsageError(...located(document, parsed.problems));
  return parsed.value;
}

/** The one resource of a kind in a file. */
export async function readResource<Spec>(
  file: string,
  kind: string,
  schema: z.ZodType<Spec>,
): Promise<Resource<Spec>> {
  const document = documentOfKind(file, await readDocuments(file), kind);
  const { metadata, spec } = parseDocument(
    document,
    z.strictObject({
      apiVersion: z.literal(API_VERSION).optional(),
      kind: z.literal(kind),
      metadata: metadataSchema,
      spec: schema,
      status: ignored,
    }),
  );
  return { file, lines: document.lines, metadata, spec };
}

/** Failing one of that kind, the one that was meant to be, whose problems then include its kind. */
function documentOfKind(file: string, documents: Document[], kind: string): Document {
  const kindOf = ({ value }: Document): string | undefined =>
    z.object({ kind: z.string() }).safeParse(value).data?.kind;
  const filled = documents.filter(({ value }) => value !== null);
  const [match, second] = filled.filter((document) => kindOf(document) === kind);
  const refusal = (document: Document, message: string): UsageError =>
    new UsageError(...located(document, [problemAt(['kind'], message)]));
  if (second) throw refusal(second, `a second ${kind}; give each its own file`);
  const meant = match ?? filled.find((document) => nearest(kindOf(document) ?? kind, [kind]));
  if (meant) return meant;
  const [other] = filled;
  if (!other) throw new UsageError(`${file}:1: is empty; it must hold a ${kind}`);
  throw refusal(other, `must be ${kind}, not ${JSON.stringify(kindOf(other))}`);
}

import { gunzipSync, gzipSync } from 'node:zlib';
import type { z } from 'zod';

const MAX_UNPACKED_BYTES = 32 * 1024 * 1024;

/** Text that is not JSON fails like any other value that does not fit the schema. */
export function parseJson<S extends z.ZodType>(
  schema: S,
  text: string,
): z.ZodSafeParseResult<z.output<S>> {
  try {
    return schema.safeParse(JSON.parse(text));
  } catch {
    return schema.safeParse(text);
  }
}

/** Gzipped JSON in base64, as a ConfigMap's binaryData holds it. */
export function parsePacked<S extends z.ZodType>(
  schema: S,
  base64: string,
): z.ZodSafeParseResult<z.output<S>> {
  try {
    return parseJson(
      schema,
      gunzipSync(Buffer.from(base64, 'base64'), { maxOutputLength: MAX_UNPACKED_BYTES }).toString(),
    );
  } catch {
    return schema.safeParse(undefined);
  }
}

/** JSON with sorted keys, so that equal values give equal text. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) =>
    item !== null && typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );
}

/** What `parsePacked` reads. */
export function pack(value: object): string {
  return gzipSync(JSON.stringify(value)).toString('base64');
}

export function bytesOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

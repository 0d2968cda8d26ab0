import { createHash } from 'node:crypto';
import { canonicalJson } from './json.ts';

/** 80 bits of SHA-256 over a JSON value, whatever the order of its keys. */
export function fingerprint(value: unknown): string {
  return createHash('sha256').update(canonicalJson(value)).digest('hex').slice(0, 20);
}

import { fingerprint } from './hash.ts';

/** Leaves room for suffixes in a StatefulSet's 52 characters and a Job's 63. */
const MAX_STEM_LENGTH = 36;
const HASH_LENGTH = 8;

/** A start for children's names: valid in a Service's name, and different for different names. */
export function stemOf(name: string): string {
  return name.length <= MAX_STEM_LENGTH && /^[a-z][a-z0-9-]*$/.test(name)
    ? name
    : uniqueStem(name, name);
}

/** A stem that also differs with `identity`. */
export function uniqueStem(name: string, identity: unknown): string {
  const readable = name.replaceAll('.', '-').replace(/^(?=\d)/, 's');
  return `${readable.slice(0, MAX_STEM_LENGTH - HASH_LENGTH - 1)}-${shortHash(identity)}`;
}

export function shortHash(value: unknown): string {
  return fingerprint(value).slice(0, HASH_LENGTH);
}

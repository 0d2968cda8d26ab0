import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = resolve(fileURLToPath(new URL('../../..', import.meta.url)));

/** Holds everything that is fetched or built, so that checkouts share it and stay clean. */
export const cache = resolve(process.env.STAGEWATCH_CACHE || join(homedir(), '.cache/stagewatch'));

/** Tools that a tarball carries ready built, under the names that they have in the cache. */
export const packedTools = join(checkout, 'built');

// Child processes run in other folders, where a relative setting would mean another cache.
process.env.STAGEWATCH_CACHE = cache;

/**
 * The current PATH with `folders` in front.
 * @param {string[]} folders
 */
export function pathWith(...folders) {
  return [...folders, process.env.PATH ?? ''].join(delimiter);
}

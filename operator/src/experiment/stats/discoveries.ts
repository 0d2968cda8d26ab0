import { ALPHA } from './student.ts';

/**
 * The p-value up to which Benjamini and Hochberg's procedure rejects. Where nothing differs, it finds
 * anything at all in at most 5% of runs, and unlike Holm's it keeps its power over a hundred queries.
 */
export function discoveryThreshold(pValues: readonly number[]): number {
  const ascending = pValues.toSorted((a, b) => a - b);
  return ascending.findLast((p, at) => p <= (ALPHA * (at + 1)) / ascending.length) ?? -1;
}

/**
 * Filling a cache or writing a layout is not timed, so a report gives that cost beside the saving.
 */
import type { CellStatus, Comparison } from '../api/measurements.ts';
import { counted, formatCount, formatSeconds } from '../util/numbers.ts';

const PREPARATIONS = new Map([
  ['cache', { work: 'filling the cache', field: 'cacheSeconds' } as const],
  ['layout', { work: 'writing the layout', field: 'layoutSeconds' } as const],
]);

/** Clauses to follow the comparison's claim. Only a saving that was shown is said to repay. */
export function preparationOf(
  { axis, verdict, ratio }: Comparison,
  cell: CellStatus,
  reference: CellStatus,
): string[] {
  const preparation = PREPARATIONS.get(axis);
  if (!preparation) return [];
  const [cost, referenceCost] = [cell[preparation.field], reference[preparation.field]];
  if (cost === undefined && referenceCost === undefined) return [];
  const against = referenceCost === undefined ? '' : ` against ${formatSeconds(referenceCost)}`;
  const took = `${preparation.work} took ${cost ? formatSeconds(cost) : 'no time'}${against}`;
  const saved = (reference.seconds ?? 0) * (1 - ratio);
  if (verdict !== 'faster' || saved <= 0) return [took];
  const trials = Math.ceil(((cost ?? 0) - (referenceCost ?? 0)) / saved);
  const repaid = trials > 0 ? `, which repays that in ${counted(trials, 'trial')}` : '';
  return [took, `a trial saves ${formatSeconds(saved)}${repaid}`];
}

/**
 * Says so if a query kept work from its first trial, which its timed trials then did not repeat.
 */
export function reusedWorkOf({ recordsReadAtFirst, metrics }: CellStatus, name: string): string[] {
  if (recordsReadAtFirst === undefined) return [];
  const [first, later] = [formatCount(recordsReadAtFirst), formatCount(metrics?.recordsRead ?? 0)];
  return [
    `${name} reuses work that was not timed (it read ${first} records at first, then ${later})`,
  ];
}

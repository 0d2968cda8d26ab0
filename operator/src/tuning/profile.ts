/** What the first run of a search says of its workload. */
import type { CellStatus } from '../api/measurements.ts';
import { changedAnswers } from '../experiment/analysis/answers.ts';
import { canonicalJson } from '../util/json.ts';
import type { FinishedRace } from './race.ts';

/** Why no candidate can be recommended, if none can. In a suite, queries with rows check the rest. */
export function whyUnchecked([profile]: FinishedRace[]): string | undefined {
  const cells = profile?.status.cells ?? [];
  const isEmpty = cells.length > 0 && cells.every(({ rows }) => rows === 0);
  const unchecked = cells.find((cell) => cell.unchecked)?.unchecked;
  return unchecked ?? (isEmpty ? 'it has no rows' : undefined);
}

/**
 * Nothing lists what a job reads, so its data is known by the records that it read and by its
 * answers. An earlier profile is held to as much as it has recorded.
 */
export function isSameWorkload(
  now: FinishedRace,
  earlier: FinishedRace,
  relativeTolerance: number,
): boolean {
  if (workOf(now) !== workOf(earlier)) return false;
  if (!now.data || !earlier.data) return true;
  return (
    now.data.fingerprint === earlier.data.fingerprint &&
    Object.values(changedAnswers(now.data.answers, earlier.data.answers, relativeTolerance)).flat()
      .length === 0
  );
}

function workOf({ status }: FinishedRace): string {
  const countsOf = ({ id, rows, metrics, joins = [], exchanges = [] }: CellStatus) => ({
    id,
    rows,
    recordsRead: metrics?.recordsRead,
    joins: joins.length,
    exchanges: exchanges.length,
  });
  return canonicalJson((status.cells ?? []).map(countsOf));
}

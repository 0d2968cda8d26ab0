/** How long the rest of a run will take. */
import type { ProgressReport } from '../api/report.ts';
import { sum } from '../util/sum.ts';
import type { Slot } from './design/order.ts';
import type { RecordedFork } from './forks.ts';
import type { NextFork } from './next-fork.ts';

type Pace = NonNullable<ProgressReport['expected']>;

export function shareDone(report: ProgressReport | undefined): number {
  return Math.min(1, (report?.done ?? 0) / Math.max(1, report?.total ?? 1));
}

/** The fork that is due and those that are likely to follow, taking later rounds to be like this one. */
export function forksLeft(next: NextFork): Slot[] {
  if (next.stopped) return [];
  const { slot } = next;
  const { slots, roundsInAll } = next.round;
  const later = Array.from({ length: roundsInAll - slot.round }, (_, index) =>
    slots.map((each) => ({ ...each, round: slot.round + index + 1 })),
  );
  return [...slots.slice(slots.indexOf(slot)), ...later.flat()];
}

/** `share` of the current fork is done. There is no estimate until a trial has been timed. */
export function secondsLeft(
  finished: RecordedFork[],
  left: Slot[],
  share: number,
  expected?: Pace,
): number | undefined {
  const durations = left.map((slot, index) => {
    const pace = (index === 0 ? expected : undefined) ?? paceOf(slot, finished) ?? expected;
    // Only the first round checks answers.
    return (
      pace &&
      pace.seconds * (index === 0 ? 1 - share : 1) + (slot.round === 1 ? pace.verifySeconds : 0)
    );
  });
  const known = durations.filter((seconds) => seconds !== undefined);
  return known.length > 0 ? Math.max(0, Math.round(sum(known))) : undefined;
}

/** The best guide is the latest fork with the same cells, and the next best the latest of all. */
function paceOf({ cells }: Slot, finished: RecordedFork[]): Pace | undefined {
  const ids = new Set(cells.map(({ id }) => id));
  const like =
    finished.findLast(({ result }) => result.cells.some(({ id }) => ids.has(id))) ??
    finished.at(-1);
  if (!like) return undefined;
  const { verifySeconds } = like.result;
  return { seconds: like.outcome.seconds - verifySeconds, verifySeconds };
}

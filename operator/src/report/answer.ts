/** The three answers to "which is faster?", and the lack of one. */
import type { Comparison } from '../api/measurements.ts';
import { BASELINE_AXIS } from '../experiment/analysis/pairs.ts';
import { counted, formatMinutes, formatRatio } from '../util/numbers.ts';

export type Answer = 'faster' | 'slower' | 'same' | 'open';

/** A winner by a hair is still a winner. */
export function answerOf({ verdict, equivalent }: Comparison): Answer {
  if (verdict === 'faster' || verdict === 'slower') return verdict;
  return equivalent ? 'same' : 'open';
}

export function hasWinner({ verdict }: Comparison): boolean {
  return verdict === 'faster' || verdict === 'slower';
}

/** The farther end of the interval from 1, in percent, rounded up. */
export function marginPercent({ ratio, low = ratio, high = ratio }: Comparison): number {
  // 1.04 - 1 is a hair over 0.04.
  return Math.max(1, Math.ceil(100 * Math.max(high - 1, 1 - low) - 1e-9));
}

export function noDifference(comparison: Comparison): string {
  return `no difference beyond ${marginPercent(comparison)}%`;
}

/** " (0.47 to 0.58)", or nothing. */
export function rangeOf({ low, high }: Comparison): string {
  if (low === undefined || high === undefined) return '';
  return ` (${formatRatio(low)} to ${formatRatio(high)})`;
}

/** "5.8x faster (5.1 to 6.6)", with `than` between the two. */
export function winning(comparison: Comparison, than = ''): string {
  const { verdict, ratio, low, high } = comparison;
  const inverted = { ...comparison, ratio: 1 / ratio, low: high && 1 / high, high: low && 1 / low };
  const shown = verdict === 'faster' ? inverted : comparison;
  return `${formatRatio(shown.ratio)}x ${answerOf(comparison)}${than}${rangeOf(shown)}`;
}

/** "faster", "no difference beyond 4%". */
export function answerText(comparison: Comparison): string {
  if (answerOf(comparison) === 'same') return noDifference(comparison);
  return comparison.verdict ?? 'no verdict';
}

/** The answer with its figures, for where the sides are plain to see. */
export function stated(comparison: Comparison): string {
  const answer = answerOf(comparison);
  if (answer === 'same') return noDifference(comparison);
  if (answer !== 'open') return winning(comparison);
  return `${answerText(comparison)}: ${formatRatio(comparison.ratio)}x${rangeOf(comparison)}`;
}

/** "5.8x faster". */
export function briefly(comparison: Comparison): string {
  if (!hasWinner(comparison)) return answerText(comparison);
  return winning({ ...comparison, low: undefined, high: undefined });
}

export function isInconclusive(comparison: Comparison): boolean {
  return comparison.verdict === 'inconclusive' && !comparison.equivalent;
}

/** What would settle an inconclusive comparison: "6 min more". Older runs know only the forks. */
export function needOf(comparison: Comparison): string | undefined {
  const { secondsNeeded, forksNeeded, axis } = comparison;
  if (!isInconclusive(comparison)) return undefined;
  // More of this run alone cannot make up for a baseline with few forks.
  if (axis === BASELINE_AXIS && forksNeeded !== undefined)
    return `${counted(forksNeeded, 'fork')} in both runs`;
  if (secondsNeeded !== undefined) return `${formatMinutes(secondsNeeded)} more`;
  return forksNeeded === undefined ? undefined : counted(forksNeeded, 'fork');
}

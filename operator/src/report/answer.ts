/** What a comparison came to, in words: faster, slower, no difference, or still open. */
import type { Comparison } from '../api/measurements.ts';
import { describeChange, type Metric } from '../experiment/analysis/change.ts';
import { BASELINE_AXIS } from '../experiment/analysis/pairs.ts';
import { counted, formatMinutes } from '../util/numbers.ts';

export type ComparisonOutcome = 'faster' | 'slower' | 'same' | 'open';

/** A significant difference counts as faster or slower, however small it is. */
export function comparisonOutcomeOf({
  verdict,
  equivalent,
  withheld,
}: Comparison): ComparisonOutcome {
  if (verdict === 'faster' || verdict === 'slower') return verdict;
  return equivalent && !withheld ? 'same' : 'open';
}

export function hasWinner({ verdict }: Comparison): boolean {
  return verdict === 'faster' || verdict === 'slower';
}

/** The farther end of the interval from 1, in percent, rounded up. */
export function marginPercent({ ratio, low = ratio, high = ratio }: Comparison): number {
  // In floating point, 1.04 - 1 is just over 0.04, and must not round up to 5%.
  return Math.max(1, Math.ceil(100 * Math.max(high - 1, 1 - low) - 1e-9));
}

export function noDifference(comparison: Comparison): string {
  return `no difference beyond ${marginPercent(comparison)}%`;
}

/** "faster", "no difference beyond 4%". */
export function answerText(comparison: Comparison): string {
  if (comparisonOutcomeOf(comparison) === 'same') return noDifference(comparison);
  if (comparison.withheld) return `${comparison.withheld} answer`;
  return comparison.verdict ?? 'no verdict';
}

/** The answer with its figures, for a place that already names the two sides. */
export function stated(comparison: Comparison, metric?: Metric): string {
  if (comparisonOutcomeOf(comparison) === 'same') return noDifference(comparison);
  const change = describeChange(comparison, { metric });
  return hasWinner(comparison) ? change : `${answerText(comparison)}: ${change}`;
}

/** The answer without its interval, such as "5.8x faster". */
export function briefly(comparison: Comparison): string {
  return hasWinner(comparison)
    ? describeChange({ ratio: comparison.ratio })
    : answerText(comparison);
}

export function isInconclusive(comparison: Comparison): boolean {
  return comparison.verdict === 'inconclusive' && !comparison.equivalent;
}

/** What would settle an inconclusive comparison: "6 min more". Some know only the forks. */
export function needOf(comparison: Comparison): string | undefined {
  const { secondsNeeded, forksNeeded, axis } = comparison;
  if (!isInconclusive(comparison)) return undefined;
  // More of this run alone cannot make up for a baseline with few forks.
  if (axis === BASELINE_AXIS && forksNeeded !== undefined)
    return `${counted(forksNeeded, 'fork')} in both runs`;
  if (secondsNeeded !== undefined) return `${formatMinutes(secondsNeeded)} more`;
  return forksNeeded === undefined ? undefined : counted(forksNeeded, 'fork');
}

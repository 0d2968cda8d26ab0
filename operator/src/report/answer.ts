/** The three answers to "which is faster?", and the lack of one. */
import type { Comparison } from '../api/measurements.ts';
import { formatRatio } from './numbers.ts';

export type Answer = 'faster' | 'slower' | 'same' | 'open';

/** A winner by a hair is still a winner. */
export function answerOf({ verdict, equivalent }: Comparison): Answer {
  if (verdict === 'faster' || verdict === 'slower') return verdict;
  return equivalent ? 'same' : 'open';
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

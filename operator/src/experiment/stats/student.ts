import cdf from '@stdlib/stats-base-dists-t-cdf';
import quantile from '@stdlib/stats-base-dists-t-quantile';
import { degreesOfFreedom, type Estimate, sizeOf, standardError } from './estimate.ts';

/** The level of every verdict, and one minus that of every interval. */
export const ALPHA = 0.05;

export interface Interval {
  low: number;
  high: number;
}

/** The 95% t-interval. A single value has none. */
export function confidenceInterval(estimate: Estimate): Interval | undefined {
  if (sizeOf(estimate) < 2) return undefined;
  const margin = quantile(1 - ALPHA / 2, degreesOfFreedom(estimate)) * standardError(estimate);
  return { low: estimate.value - margin, high: estimate.value + margin };
}

/** Of the two-sided t-test against 0. A single value is no evidence. */
export function pValue(estimate: Estimate): number {
  if (sizeOf(estimate) < 2 || estimate.value === 0) return 1;
  const error = standardError(estimate);
  if (error === 0) return 0;
  return 2 * cdf(-Math.abs(estimate.value) / error, degreesOfFreedom(estimate));
}

import cdf from '@stdlib/stats-base-dists-t-cdf';
import quantile from '@stdlib/stats-base-dists-t-quantile';
import { degreesOfFreedom, type Estimate, sizeOf, standardError } from './estimate.ts';

/** The chance of a false verdict, and of an interval that misses, over all looks at the data. */
export const ALPHA = 0.05;

export interface Interval {
  low: number;
  high: number;
}

/** Half the width of the t-interval. A single value bounds nothing. */
export function marginOf(estimate: Estimate, alpha = ALPHA): number {
  if (sizeOf(estimate) < 2) return Infinity;
  return quantile(1 - alpha / 2, degreesOfFreedom(estimate)) * standardError(estimate);
}

export function confidenceInterval(estimate: Estimate, alpha = ALPHA): Interval | undefined {
  const margin = marginOf(estimate, alpha);
  return margin < Infinity
    ? { low: estimate.value - margin, high: estimate.value + margin }
    : undefined;
}

/** Of the two-sided t-test against 0. A single value is no evidence. */
export function pValue(estimate: Estimate): number {
  if (sizeOf(estimate) < 2 || estimate.value === 0) return 1;
  const error = standardError(estimate);
  if (error === 0) return 0;
  return 2 * cdf(-Math.abs(estimate.value) / error, degreesOfFreedom(estimate));
}

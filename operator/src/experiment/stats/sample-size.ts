import quantile from '@stdlib/stats-base-dists-t-quantile';
import { degreesOfFreedom, type Estimate, sizeOf, standardError } from './estimate.ts';
import { marginOf } from './student.ts';

const POWER = 0.8;

/** Whether a two-sided t-test has 80% power. Approximates the noncentral t by a shifted central one. */
export function hasPower(estimate: Estimate, alpha: number): boolean {
  const shift = quantile(POWER, degreesOfFreedom(estimate)) * standardError(estimate);
  return Math.abs(estimate.value) > marginOf(estimate, alpha) + shift;
}

/**
 * The least size of each sample, above the present one, that is enough if the effect and the
 * variances are as observed. Undefined when `limit` would not do.
 */
export function sampleSizeNeeded(
  estimate: Estimate,
  limit: number,
  isEnough: (planned: Estimate) => boolean,
): number | undefined {
  const { value, samples } = estimate;
  const suffices = (size: number) =>
    isEnough({ value, samples: samples.map(({ variance }) => ({ size, variance })) });
  let [tooFew, enough] = [sizeOf(estimate), limit];
  if (tooFew >= limit || !suffices(limit)) return undefined;
  while (enough - tooFew > 1) {
    const size = Math.floor((tooFew + enough) / 2);
    if (suffices(size)) enough = size;
    else tooFew = size;
  }
  return enough;
}

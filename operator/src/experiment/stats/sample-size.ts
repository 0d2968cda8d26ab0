import quantile from '@stdlib/stats-base-dists-t-quantile';
import { degreesOfFreedom, type Estimate, sizeOf, standardError } from './estimate.ts';

const POWER = 0.8;

/** Approximates the noncentral t by a shifted central one. */
function hasPower({ value, samples }: Estimate, size: number, alpha: number): boolean {
  const planned = { value, samples: samples.map(({ variance }) => ({ size, variance })) };
  const freedom = degreesOfFreedom(planned);
  const shift = quantile(1 - alpha / 2, freedom) + quantile(POWER, freedom);
  return Math.abs(value) > shift * standardError(planned);
}

/**
 * The least size of each sample, above the present one, at which a two-sided t-test has 80% power,
 * if the effect and the variances are as observed. Undefined when `limit` would not do.
 */
export function sampleSizeNeeded(
  estimate: Estimate,
  { alpha, limit }: { alpha: number; limit: number },
): number | undefined {
  let [tooFew, enough] = [sizeOf(estimate), limit];
  if (tooFew >= limit || !hasPower(estimate, limit, alpha)) return undefined;
  while (enough - tooFew > 1) {
    const size = Math.floor((tooFew + enough) / 2);
    if (hasPower(estimate, size, alpha)) enough = size;
    else tooFew = size;
  }
  return enough;
}

import { sum } from '../../util/sum.ts';
import { mean, variance } from './descriptive.ts';

/** A mean, or a difference of means, with the independent samples that its error comes from. */
export interface Estimate {
  value: number;
  /** `freedom` is the degrees of freedom, where there are fewer than `size - 1`. */
  samples: { size: number; variance: number; freedom?: number }[];
}

export function meanOf(values: readonly number[]): Estimate {
  return { value: mean(values), samples: [{ size: values.length, variance: variance(values) }] };
}

/**
 * The weighted mean of independent values. Its error comes from their scatter alone (the HC2
 * estimator), so it holds even where the weights misjudge their variances. Equal weights give `meanOf`.
 */
export function weightedMeanOf(values: readonly { value: number; weight: number }[]): Estimate {
  const total = sum(values.map(({ weight }) => weight));
  const shares = values.map(({ value, weight }) => ({ value, share: weight / total }));
  const centre = sum(shares.map(({ value, share }) => value * share));
  const size = values.length;
  const errors = shares.map(({ value, share }) => (share * (value - centre)) ** 2 / (1 - share));
  // A light value says little of the scatter, so this goes by Kish's effective size.
  const freedom = Math.max(1, total ** 2 / sum(values.map(({ weight }) => weight ** 2)) - 1);
  const variance = size > 1 ? size * sum(errors) : 0;
  return { value: centre, samples: [{ size, variance, freedom }] };
}

/** For independent samples, whose variances may differ. */
export function welchDifference(values: readonly number[], reference: readonly number[]): Estimate {
  const [a, b] = [meanOf(values), meanOf(reference)];
  return { value: a.value - b.value, samples: [...a.samples, ...b.samples] };
}

/** The size of the smallest sample. */
export function sizeOf({ samples }: Estimate): number {
  return Math.min(...samples.map(({ size }) => size));
}

export function standardError({ samples }: Estimate): number {
  return Math.sqrt(sum(samples.map(({ size, variance }) => variance / size)));
}

/** Welch-Satterthwaite, which is n - 1 for one sample. Every sample needs two values. */
export function degreesOfFreedom(estimate: Estimate): number {
  const total = standardError(estimate) ** 2;
  if (total === 0) return sizeOf(estimate) - 1;
  const terms = estimate.samples.map(
    ({ size, variance, freedom = size - 1 }) => (variance / size / total) ** 2 / freedom,
  );
  return 1 / sum(terms);
}

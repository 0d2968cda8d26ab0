import { sum } from '../../util/sum.ts';
import { mean, variance } from './descriptive.ts';

/** A mean, or a difference of means, with the independent samples that its error comes from. */
export interface Estimate {
  value: number;
  samples: { size: number; variance: number }[];
}

export function meanOf(values: readonly number[]): Estimate {
  return { value: mean(values), samples: [{ size: values.length, variance: variance(values) }] };
}

/** `values[i]` and `reference[i]` share their circumstances, which the difference cancels. */
export function pairedDifference(
  values: readonly number[],
  reference: readonly number[],
): Estimate {
  if (values.length !== reference.length) throw new RangeError('paired samples differ in size');
  return meanOf(values.map((value, index) => value - (reference[index] ?? value)));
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
    ({ size, variance }) => (variance / size / total) ** 2 / (size - 1),
  );
  return 1 / sum(terms);
}

import { sum } from '../../util/sum.ts';

export function mean(values: readonly number[]): number {
  if (values.length === 0) throw new RangeError('no values to average');
  return sum(values) / values.length;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return mean(sorted.slice(Math.floor(middle), Math.ceil(middle) + 1));
}

/** The mean without the lowest and the highest tenth. */
export function trimmedMean(values: readonly number[]): number {
  const cut = Math.floor(values.length / 10);
  return mean(values.toSorted((a, b) => a - b).slice(cut, values.length - cut));
}

/** The unbiased sample variance; 0 for a single value. */
export function variance(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2)) / Math.max(values.length - 1, 1);
}

export function standardDeviation(values: readonly number[]): number {
  return Math.sqrt(variance(values));
}

/** No clock resolves less, and the log of 0 would spread infinities. */
const SHORTEST_SECONDS = 1e-9;

export function logsOf(seconds: readonly number[]): number[] {
  return seconds.map((value) => Math.log(Math.max(value, SHORTEST_SECONDS)));
}

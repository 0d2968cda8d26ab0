/** The one form in which a difference in time or cost is put into words. */
import type { Comparison } from '../../api/measurements.ts';
import { formatRatio } from '../../util/numbers.ts';

export type Metric = 'time' | 'cost';

const DIRECTIONS = {
  time: { down: 'faster', up: 'slower' },
  cost: { down: 'cheaper', up: 'costlier' },
};

const factorOf = (ratio: number) => Math.max(ratio, 1 / ratio);

/**
 * Gives "1.50x slower than main (1.47 to 1.53)". A factor is never below 1, so an interval that
 * includes 1 says which way each end goes: "(1.14x faster to 1.03x slower)".
 */
export function describeChange(
  { ratio, low, high }: Pick<Comparison, 'ratio' | 'low' | 'high'>,
  { than, metric = 'time' }: { than?: string; metric?: Metric } = {},
): string {
  const { down, up } = DIRECTIONS[metric];
  const worded = (each: number) => `${formatRatio(factorOf(each))}x ${each < 1 ? down : up}`;
  const estimate = worded(ratio) + (than === undefined ? '' : ` than ${than}`);
  if (low === undefined || high === undefined) return estimate;
  const ends =
    low < 1 && high >= 1
      ? [low, high].map(worded)
      : (high < 1 ? [high, low] : [low, high]).map((end) => formatRatio(factorOf(end)));
  return `${estimate} (${ends.join(' to ')})`;
}

/** A gate's limit in the same form, and not rounded: 2.5% is "1.025x slower". */
export function describeLimit(percent: number, metric: Metric = 'time'): string {
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 6 };
  return `${(1 + percent / 100).toLocaleString('en-US', digits)}x ${DIRECTIONS[metric].up}`;
}

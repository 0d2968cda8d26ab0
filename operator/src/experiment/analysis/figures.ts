import type { Estimate } from '../stats/estimate.ts';
import { confidenceInterval, type Interval } from '../stats/student.ts';

/** To significant digits, but never within the whole part, so that counts stay exact. */
export function rounded(value: number, digits = 4): number {
  return Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
}

/** Takes an estimate on the log scale back to a time or a ratio, as status holds it. */
export function fromLogs(
  estimate: Estimate,
  alpha?: number,
): { value: number } & Partial<Interval> {
  const back = (log: number) => rounded(Math.exp(log));
  const interval = confidenceInterval(estimate, alpha);
  return {
    value: back(estimate.value),
    ...(interval && { low: back(interval.low), high: back(interval.high) }),
  };
}

import { expect, it } from 'vitest';
import {
  hasPower,
  sampleSizeNeeded,
} from '../../../../operator/src/experiment/stats/sample-size.ts';

function estimateOf(value: number, groups: number, size = 3) {
  return { value, samples: Array.from({ length: groups }, () => ({ size, variance: 1 })) };
}

function sizeFor(estimate, alpha = 0.05) {
  return sampleSizeNeeded(estimate, 50, (planned) => hasPower(planned, alpha));
}

// SciPy 1.17.1: the least n with nct.sf(t.ppf(1 - alpha / 2, df), df, d * sqrt(n / groups)) >= 0.8,
// where df = groups * (n - 1).
it.each([
  { d: 1.5, groups: 1, alpha: 0.05, n: 6 },
  { d: 1, groups: 1, alpha: 0.05, n: 10 },
  { d: 0.5, groups: 1, alpha: 0.05, n: 34 },
  { d: 1, groups: 1, alpha: 0.01, n: 16 },
  { d: 1, groups: 2, alpha: 0.05, n: 17 },
  { d: 0.8, groups: 2, alpha: 0.0125, n: 37 },
])(
  'needs $n, give or take one, for $d deviations in $groups samples at $alpha',
  ({ d, groups, alpha, n }) => {
    const needed = sizeFor(estimateOf(d, groups), alpha);
    expect([n - 1, n, n + 1]).toContain(needed);
    expect(sizeFor(estimateOf(-d, groups), alpha)).toBe(needed);
  },
);

it('gives no size past the limit', () => {
  expect(sizeFor(estimateOf(0.3, 1))).toBeUndefined();
  expect(sizeFor(estimateOf(0, 1))).toBeUndefined();
  expect(sizeFor(estimateOf(1, 1, 50))).toBeUndefined();
});

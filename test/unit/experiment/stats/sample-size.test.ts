import { expect, it } from 'vitest';
import { sampleSizeNeeded } from '../../../../operator/src/experiment/stats/sample-size.ts';

function estimateOf(value: number, groups: number, size = 3) {
  return { value, samples: Array.from({ length: groups }, () => ({ size, variance: 1 })) };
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
    const needed = sampleSizeNeeded(estimateOf(d, groups), { alpha, limit: 50 });
    expect([n - 1, n, n + 1]).toContain(needed);
    expect(sampleSizeNeeded(estimateOf(-d, groups), { alpha, limit: 50 })).toBe(needed);
  },
);

it('gives no size past the limit', () => {
  const options = { alpha: 0.05, limit: 50 };
  expect(sampleSizeNeeded(estimateOf(0.3, 1), options)).toBeUndefined();
  expect(sampleSizeNeeded(estimateOf(0, 1), options)).toBeUndefined();
  expect(sampleSizeNeeded(estimateOf(1, 1, 50), options)).toBeUndefined();
});

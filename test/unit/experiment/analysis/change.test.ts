import { expect, test } from 'vitest';
import {
  describeChange,
  describeLimit,
} from '../../../../operator/src/experiment/analysis/change.ts';

test.for([
  [{ ratio: 1.5 }, '1.50x slower'],
  [{ ratio: 1.5, low: 1.4, high: 1.6 }, '1.50x slower (1.40 to 1.60)'],
  [{ ratio: 0.25, low: 0.2, high: 0.5 }, '4.0x faster (2.0 to 5.0)'],
  [{ ratio: 0.95, low: 0.8, high: 1.1 }, '1.05x faster (1.25x faster to 1.10x slower)'],
  [{ ratio: 0.9, low: 0.8, high: 1 }, '1.11x faster (1.25x faster to 1.00x slower)'],
] as const)('%j reads "%s"', ([estimate, words]) => {
  expect(describeChange(estimate)).toBe(words);
});

test('a cost is cheaper or costlier, at both ends of its interval too', () => {
  expect(describeChange({ ratio: 1.1, low: 0.8, high: 1.5 }, { than: 'old', metric: 'cost' })).toBe(
    '1.10x costlier than old (1.25x cheaper to 1.50x costlier)',
  );
});

test('a limit keeps all of its digits', () => {
  expect([10, 2.5, 0].map((percent) => describeLimit(percent))).toEqual([
    '1.10x slower',
    '1.025x slower',
    '1.00x slower',
  ]);
});

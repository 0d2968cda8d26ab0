import { describe, expect, it } from 'vitest';
import {
  degreesOfFreedom,
  meanOf,
  weightedMeanOf,
  welchDifference,
} from '../../../../operator/src/experiment/stats/estimate.ts';
import { confidenceInterval, pValue } from '../../../../operator/src/experiment/stats/student.ts';

const a = [1.21, 1.34, 1.18, 1.29, 1.25];
const b = [1.02, 1.19, 1.05, 1.08, 1.16];
const c = [0.8, 1.3, 1.1];

function pairedDifference(values: number[], reference: number[]) {
  return weightedMeanOf(values.map((value, at) => ({ value: value - reference[at], weight: 7 })));
}

it('weighs values, and takes their error from their scatter', () => {
  const estimate = weightedMeanOf([
    { value: 0, weight: 1 },
    { value: 4, weight: 3 },
  ]);
  // (1/4 * 3)^2 / (3/4) + (3/4 * 1)^2 / (1/4) = 3, which is the variance over the size.
  expect(estimate).toEqual({ value: 3, samples: [{ size: 2, variance: 6, freedom: 1 }] });
});

it('gives a light value less than a degree of freedom', () => {
  const values = a.map((value, at) => ({ value, weight: at === 0 ? 1 : 3 }));
  expect(degreesOfFreedom(weightedMeanOf(values))).toBeCloseTo(13 ** 2 / 37 - 1);
});

describe('against SciPy 1.17.1: .df, .pvalue and .confidence_interval() of', () => {
  it.each([
    {
      call: 'ttest_1samp(a, 0)',
      estimate: meanOf(a),
      df: 4,
      p: 1.5709003879119926e-6,
      low: 1.1751763371678625,
      high: 1.3328236628321375,
    },
    {
      call: 'ttest_1samp([1, 2], 0)',
      estimate: meanOf([1, 2]),
      df: 1,
      p: 0.20483276469913345,
      low: -4.853102368087347,
      high: 7.853102368087347,
    },
    {
      call: 'ttest_rel(a, b)',
      estimate: pairedDifference(a, b),
      df: 4,
      p: 0.0019601196231436783,
      low: 0.09471135669866776,
      high: 0.21328864330133224,
    },
    {
      call: 'ttest_ind(a, c, equal_var=False)',
      estimate: welchDifference(a, c),
      df: 2.1540611392708593,
      p: 0.32536225012134073,
      low: -0.40792351392340054,
      high: 0.7825901805900672,
    },
  ])('$call', ({ estimate, df, p, low, high }) => {
    expect(degreesOfFreedom(estimate)).toBeCloseTo(df, 10);
    expect(pValue(estimate) / p).toBeCloseTo(1, 9);
    expect(confidenceInterval(estimate)?.low).toBeCloseTo(low, 9);
    expect(confidenceInterval(estimate)?.high).toBeCloseTo(high, 9);
  });
});

describe('degenerate samples', () => {
  it('takes a single value as no evidence', () => {
    expect(confidenceInterval(meanOf([3]))).toBeUndefined();
    expect(pValue(welchDifference([3], a))).toBe(1);
  });

  it('takes constant samples at their word', () => {
    const apart = welchDifference([2, 2, 2], [1, 1, 1]);
    expect(confidenceInterval(apart)).toEqual({ low: 1, high: 1 });
    expect(pValue(apart)).toBe(0);
    expect(pValue(pairedDifference(a, a))).toBe(1);
  });

  it('refuses what has no meaning', () => {
    expect(() => meanOf([])).toThrow('no values');
  });
});

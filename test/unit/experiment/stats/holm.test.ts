import { expect, it } from 'vitest';
import { holm } from '../../../../operator/src/experiment/stats/holm.ts';

it('agrees with statsmodels 0.15.0: multipletests(p, method="holm")[1]', () => {
  const adjusted = holm([0.04, 0.001, 0.03, 0.5, 0.011, 0.6]);
  expect(adjusted.map((p) => Number(p.toFixed(12)))).toEqual([0.12, 0.006, 0.12, 1, 0.055, 1]);
});

it('leaves a lone test alone', () => {
  expect(holm([0.04])).toEqual([0.04]);
  expect(holm([])).toEqual([]);
});

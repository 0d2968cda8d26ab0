import { describe, expect, it } from 'vitest';
import {
  axisGateFailures,
  baselineGateFailures,
  coverageOfRatios,
  coverageOfTimes,
  falseWinners,
  powerOfOneComparison,
  warned,
} from './support/rates.ts';

/** 5%, plus two standard errors of a rate over that many runs. */
function fivePercentOf(runs: number): number {
  return 0.05 + 2 * Math.sqrt((0.05 * 0.95) / runs);
}

describe.each([0, 0.1])('with a drift of %d over the run', (drift) => {
  it.each([
    ['a time', () => coverageOfTimes({ runs: 1000, drift })],
    ['a ratio within a setup', () => coverageOfRatios('code', { runs: 1000, drift })],
    ['a ratio across setups', () => coverageOfRatios('workers', { runs: 1000, drift })],
  ])('the interval of %s covers the truth in 93 to 97 runs of 100', (_, coverage) => {
    const share = coverage();
    expect(share).toBeGreaterThanOrEqual(0.93);
    expect(share).toBeLessThanOrEqual(0.97);
  });

  describe.each(['code', 'workers'] as const)('on the %s axis', (axis) => {
    it.each([2, 5])('%i identical cells get a winner in at most 1 question of 20', (values) => {
      expect(falseWinners(axis, values, { runs: 600, drift })).toBeLessThan(fivePercentOf(600));
    });

    it('one comparison finds a 20% slowdown in at least 3 runs of 4', () => {
      expect(powerOfOneComparison(axis, { runs: 500, drift })).toBeGreaterThanOrEqual(0.75);
    });
  });

  it.each([
    ['an axis', axisGateFailures],
    ['a baseline', baselineGateFailures],
  ])('a gate on %s raises a false alarm in at most 1 run of 20', (_, failures) => {
    const study = { drift, cells: 5, maxSlowdownPercent: 0 };
    expect(failures({ ...study, runs: 400, factor: 1 })).toBeLessThanOrEqual(0.05);
    expect(failures({ ...study, runs: 40, factor: 2 })).toBeGreaterThan(0.95);
  });

  it('clean data rarely gets a warning', () => {
    expect(warned(24, { runs: 150, drift })).toBeLessThanOrEqual(0.05);
  });
});

it('strong drift does not make intervals across setups too narrow', () => {
  expect(coverageOfRatios('workers', { runs: 500, drift: 0.3 })).toBeGreaterThan(0.93);
});

it('times that fall by 5% a trial get a warning', () => {
  expect(warned(24, { runs: 40, warming: 0.05 }, 'StillWarming')).toBeGreaterThan(0.9);
});

import { describe, expect, it } from 'vitest';
import type { Experiment } from '../../../../operator/src/experiment/design/cell.ts';
import { experimentOf, type Observations, comparisonsOf, forksOf } from './support/experiment.ts';

const a = [1.21, 1.34, 1.18, 1.29, 1.25];
const b = [1.02, 1.19, 1.05, 1.08, 1.16];
const steady = [1, 1, 1, 1, 1];
/** Against `steady`, p is about 0.04. */
const borderline = [1.02, 1.12, 1.04, 1.15, 1.05];

const apis = experimentOf({ api: ['rdd', 'sql'] });

function compared(experiment: Experiment, observed: Observations) {
  return comparisonsOf(experiment, forksOf(experiment, observed));
}

describe('the test', () => {
  it('is paired within a setup', () => {
    // SciPy 1.17.1: ttest_rel(log(a), log(b))
    expect(compared(apis, { 'q,api=rdd': b, 'q,api=sql': a })).toStrictEqual([
      {
        cell: 'q,api=sql',
        referenceCell: 'q,api=rdd',
        axis: 'api',
        ratio: 1.141,
        low: 1.082,
        high: 1.203,
        forks: 5,
        equivalent: false,
        test: 'paired',
        pValue: 0.00231,
        verdict: 'slower',
      },
    ]);
  });

  it('is paired by round across setups', () => {
    const experiment = experimentOf({ workers: ['1', '2'] });
    expect(compared(experiment, { 'q,workers=1': b, 'q,workers=2': a })).toMatchObject([
      { ratio: 1.141, low: 1.082, high: 1.203, test: 'paired', pValue: 0.00231 },
    ]);
  });

  it('pairs by round and not by position, where a cell sat rounds out', () => {
    const observed = { 'q,api=rdd': [1, 10, 100, 1000], 'q,api=sql': [2, undefined, 200, 2000] };
    expect(compared(apis, observed)).toMatchObject([{ ratio: 2, low: 2, high: 2, forks: 3 }]);
  });

  it('pairs trial with trial, and is not moved by one stall', () => {
    const warming = Array.from({ length: 10 }, (_, trial) => 10 - trial);
    const slower = warming.map((seconds) => 2 * seconds).with(3, 500);
    const observed = {
      'q,api=rdd': [{ trials: [...warming, 0.1] }],
      'q,api=sql': [{ trials: slower }],
    };
    expect(compared(apis, observed)).toMatchObject([{ ratio: 2 }]);
  });

  it('calls cells equivalent only when the whole interval is near 1', () => {
    const against = (times: number[]) =>
      compared(apis, { 'q,api=rdd': steady, 'q,api=sql': times });
    expect(against([0.99, 1.02, 1, 0.97, 1.03])).toMatchObject([
      { verdict: 'inconclusive', equivalent: true },
    ]);
    expect(against([0.9, 1.1, 1, 0.85, 1.2])).toMatchObject([
      { verdict: 'inconclusive', equivalent: false },
    ]);
  });

  it('calls a shorter time faster', () => {
    expect(compared(apis, { 'q,api=rdd': a, 'q,api=sql': b })).toMatchObject([
      { verdict: 'faster' },
    ]);
  });

  it.each([1, 2])('gives a ratio but no verdict from %i forks', (forks) => {
    const [comparison] = compared(apis, {
      'q,api=rdd': [1, 1].slice(0, forks),
      'q,api=sql': [9, 9].slice(0, forks),
    });
    expect(comparison?.ratio).toBe(9);
    expect(comparison).not.toHaveProperty('verdict');
    expect(comparison).not.toHaveProperty('pValue');
  });
});

describe('the references', () => {
  it('differ in one axis, a parameter like any other', () => {
    const experiment = experimentOf({ api: ['rdd', 'sql'], 'params.y': ['1', '2'] });
    const observed = Object.fromEntries(experiment.cells.map(({ id }) => [id, a]));
    expect(
      compared(experiment, observed).map(({ cell, referenceCell }) => [cell, referenceCell]),
    ).toEqual([
      ['q,api=sql,params.y=1', 'q,api=rdd,params.y=1'],
      ['q,api=sql,params.y=2', 'q,api=rdd,params.y=2'],
      ['q,api=rdd,params.y=2', 'q,api=rdd,params.y=1'],
      ['q,api=sql,params.y=2', 'q,api=sql,params.y=1'],
    ]);
  });

  it('must be measured', () => {
    expect(compared(apis, { 'q,api=rdd': [{ outcome: 'TimedOut' }], 'q,api=sql': a })).toEqual([]);
  });
});

describe('the correction', () => {
  it('covers one question, and leaves the interval as it is', () => {
    const experiment = experimentOf({ api: ['rdd', 'sql', 'dataframe'] });
    const [sql] = compared(experiment, {
      'q,api=rdd': steady,
      'q,api=sql': borderline,
      'q,api=dataframe': borderline,
    });
    expect(sql?.verdict).toBe('inconclusive');
    expect(sql?.low).toBeGreaterThan(1);
    expect(sql?.forksNeeded).toBeGreaterThan(5);
  });

  it('does not reach across queries', () => {
    const experiment = experimentOf({ api: ['rdd', 'sql'] }, ['p', 'q']);
    const observed = {
      'p,api=rdd': steady,
      'p,api=sql': borderline,
      'q,api=rdd': steady,
      'q,api=sql': borderline,
    };
    expect(compared(experiment, observed).map(({ verdict }) => verdict)).toEqual([
      'slower',
      'slower',
    ]);
  });
});

it('promises no number of forks for a difference that is lost in the noise', () => {
  const [comparison] = compared(apis, {
    'q,api=rdd': steady,
    'q,api=sql': [0.7, 1.4, 1, 0.8, 1.3],
  });
  expect(comparison?.verdict).toBe('inconclusive');
  expect(comparison).not.toHaveProperty('forksNeeded');
});

describe('overall', () => {
  const overall = (experiment: Experiment, observed: Observations) =>
    compared(experiment, observed).filter(({ axis }) => axis === 'overall');
  const everywhere = ({ cells }: Experiment) => Object.fromEntries(cells.map(({ id }) => [id, a]));

  it("holds each cell against the first value of every axis, with Holm's correction", () => {
    const experiment = experimentOf({ workers: ['1', '2'], api: ['rdd', 'sql'] });
    const reference = 'q,workers=1,api=rdd';
    const found = overall(experiment, {
      [reference]: b,
      'q,workers=1,api=sql': [...b].reverse(),
      'q,workers=2,api=rdd': b,
      'q,workers=2,api=sql': a,
    });
    expect(found.map(({ referenceCell }) => referenceCell)).toEqual(Array(3).fill(reference));
    expect(found.map(({ test }) => test)).toEqual(['paired', 'paired', 'paired']);
    // Three times the p of the same samples in "is paired by round across setups".
    expect(found[2]).toMatchObject({ ratio: 1.141, pValue: expect.closeTo(3 * 0.00231, 4) });
  });

  it('needs two axes that vary, other than parameters', () => {
    const matrix = { workers: ['1'], api: ['rdd', 'sql'], 'params.year': ['1', '2'] };
    expect(overall(experimentOf(matrix), everywhere(experimentOf(matrix)))).toEqual([]);
  });

  it('pairs by round where each cell has its own applications', () => {
    const cold = { ...apis, forkPer: 'cell' } as const;
    expect(compared(cold, everywhere(cold))).toMatchObject([{ test: 'paired' }]);
  });
});

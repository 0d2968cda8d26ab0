import { describe, expect, it } from 'vitest';
import type { CleanMarkers } from '../../../../operator/src/experiment/analysis/evidence.ts';
import { summarise } from '../../../../operator/src/experiment/analysis/summary.ts';
import { cellsOf, experimentOf, forksOf } from './support/experiment.ts';

const single = experimentOf({});

describe('the estimate', () => {
  it("is the geometric mean of the forks' medians, without warm-ups", () => {
    const medians = [1.21, 1.34, 1.18, 1.29, 1.25];
    const q = medians.map((median) => ({ warmups: [9, 5], trials: [median * 3, 0.5, median] }));
    // SciPy 1.17.1: gmean(medians); exp(ttest_1samp(log(medians), 0).confidence_interval())
    expect(cellsOf(single, { q })).toStrictEqual([
      {
        id: 'q',
        query: 'q',
        axes: {},
        outcome: 'Measured',
        seconds: 1.253,
        low: 1.177,
        high: 1.334,
        forkSeconds: medians,
        warmups: 2,
        repetitions: 3,
        driftPercent: -67,
        firstTrialSeconds: 9,
      },
    ]);
  });

  it('has no interval from one fork', () => {
    const [cell] = cellsOf(single, { q: [{ trials: [1, 2] }] });
    expect(cell).toMatchObject({ seconds: 1.5, firstTrialSeconds: 1 });
    expect(cell).not.toHaveProperty('low');
  });

  it('lists forks by round, however they are given', () => {
    const forks = forksOf(single, { q: [1.234567891, 3, 2] }).toReversed();
    expect(summarise(single, forks, {}).cells[0]?.forkSeconds).toEqual([1.23457, 3, 2]);
  });
});

describe('the outcome', () => {
  it('is absent until a fork has run the cell', () => {
    const cells = cellsOf(experimentOf({ workers: ['1', '2'] }), { 'q,workers=2': [1] });
    expect(cells.map(({ outcome }) => outcome)).toEqual([undefined, 'Measured']);
  });

  it.each(['TimedOut', 'Failed', 'NotApplicable'] as const)(
    'is %s if any fork says so',
    (outcome) => {
      expect(cellsOf(single, { q: [1, 1, { outcome, reason: 'why' }] })).toStrictEqual([
        { id: 'q', query: 'q', axes: {}, outcome, reason: 'why' },
      ]);
    },
  );

  it('is NotApplicable from the start for a cell with no form', () => {
    const cells = single.cells.map((cell) => ({ ...cell, form: { notApplicable: 'no rdd form' } }));
    expect(cellsOf({ ...single, cells }, {})).toMatchObject([
      { outcome: 'NotApplicable', reason: 'no rdd form' },
    ]);
  });
});

describe('the evidence', () => {
  it('takes medians over forks', () => {
    const plan = { joins: ['SortMergeJoin'], exchanges: ['a', 'b'], scans: [] };
    const q = [5, 1, 2].map((seconds) => ({
      trials: [9],
      cacheSeconds: seconds,
      actions: [{ name: 'build', seconds }],
      plan,
    }));
    expect(cellsOf(single, { q })).toMatchObject([
      { cacheSeconds: 2, actions: [{ name: 'build', seconds: 2 }], ...plan },
    ]);
  });

  it("sums the time to write a cell's format and layout over the datasets that it used", () => {
    const marker = (seconds: number): CleanMarkers[string] => ({
      version: 1,
      kind: 'clean',
      account: {
        read: 1,
        kept: 1,
        duplicates: 0,
        rejected: {},
        rejectedByColumn: {},
        blankLines: 0,
        repeatedHeaders: 0,
      },
      schema: '{}',
      warnings: [],
      stored: [
        { format: 'parquet', layout: 'plain', seconds: 100, files: 1, bytes: 1 },
        { format: 'avro', layout: 'bucketed', seconds: 200, files: 1, bytes: 1 },
        { format: 'parquet', layout: 'bucketed', seconds, files: 1, bytes: 1 },
      ],
    });
    const experiment = experimentOf({ layout: ['plain', 'bucketed'] });
    const seen = [{ trials: [1], datasets: ['a', 'b'] }];
    const forks = forksOf(experiment, { 'q,layout=plain': seen, 'q,layout=bucketed': seen });
    const { cells } = summarise(experiment, forks, { a: marker(1), b: marker(2), c: marker(4) });
    expect(cells.map(({ layoutSeconds }) => layoutSeconds)).toEqual([undefined, 3]);
  });

  it('keeps one unrounded answer for the cells that must agree', () => {
    const experiment = experimentOf({ api: ['rdd', 'sql'], 'params.year': ['2015', '2016'] });
    const answer = [3, 4].map((rows) => ({
      name: String(rows),
      rows,
      hash: 'h',
      sums: { x: Math.PI },
    }));
    const seen = [{ trials: [1], answer }, 1];
    const forks = forksOf(experiment, {
      'q,api=rdd,params.year=2015': seen,
      'q,api=sql,params.year=2015': seen,
    });
    const { cells, answers } = summarise(experiment, forks, {});
    expect(answers).toEqual([{ id: 'q,params.year=2015', results: answer }]);
    expect(cells[0]?.rows).toBe(7);
  });
});

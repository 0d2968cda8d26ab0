import { expect, test } from 'vitest';
import { suiteOf } from '../../../../operator/src/experiment/analysis/suite.ts';
import { list } from '../../../../operator/src/report/blocks.ts';
import { suiteSections } from '../../../../operator/src/report/suite.ts';
import { outputsWith } from '../../../support/simulated-lines.ts';
import { comparisonsOf, experimentOf, forksOf, measuredOf } from './support/experiment.ts';
import { simulate } from './support/simulator.ts';

function figuresOf(experiment, forks, spec = {}) {
  const status = {
    ...measuredOf(experiment, forks),
    comparisons: comparisonsOf(experiment, forks),
  };
  return suiteOf({ spec: { precisionPercent: 5, ...spec }, experiment }, status, forks);
}

test('a suite has its geometric mean, totals and worst loss, and names what it leaves out', () => {
  const experiment = experimentOf({ api: ['rdd', 'sql'] }, ['a', 'b', 'c', 'd', 'e']);
  const empty = (time: number) => Array(3).fill({ trials: [time], answer: outputsWith({ e: 0 }) });
  const forks = forksOf(experiment, {
    'a,api=rdd': [8, 8, 8],
    'a,api=sql': [0.99, 1, 1.01],
    'b,api=rdd': [1, 1, 1],
    'b,api=sql': [1.98, 2, 2.02],
    // A fourth round of one query alone says nothing of the suite.
    'c,api=rdd': [1, 1, 1, 1],
    'c,api=sql': [0.99, 1, 1.01, 1],
    'd,api=rdd': [1, 1, 1],
    'd,api=sql': [{ outcome: 'TimedOut' }],
    'e,api=rdd': empty(9),
    'e,api=sql': empty(1),
  });
  const suite = figuresOf(experiment, forks);
  expect(suite).toMatchObject([{ ratio: expect.closeTo(4 ** (-1 / 3), 3), forks: 3 }]);
  expect(suiteSections({ suite })).toMatchObject([
    {
      title: 'sql against rdd, over 3 of 5 queries: 1.59x faster (1.55 to 1.63)',
      blocks: list([
        'That is the geometric mean. In total, 4.00 s against 10.0 s.',
        'Of 3 comparisons, 1 won, 1 lost, 1 tied and 0 stayed open, after correction for multiple comparisons.',
        'The worst is b, at 2.0x slower.',
        'Left out, as they failed, disagreed, did not apply or had no rows to check: d, e.',
      ]),
    },
  ]);
});

test('of 22 equal queries, neither the mean nor any count finds a winner in over 1 run of 20', () => {
  const queries = Array.from({ length: 22 }, (_, at) => `q${at}`);
  const experiment = experimentOf({ api: ['rdd', 'sql'] }, queries);
  const figures = Array.from({ length: 400 }, (_, seed) =>
    figuresOf(experiment, simulate(experiment, { forks: 3 }, `suite ${seed}`)),
  ).flat();
  // 20 are expected at most, with a standard deviation of 4.4.
  expect(figures.filter(({ verdict }) => verdict !== 'inconclusive').length).toBeLessThan(30);
  expect(figures.filter(({ won, lost }) => won + lost > 0).length).toBeLessThan(30);
});

import { expect, it } from 'vitest';
import { summarise } from '../../../../operator/src/experiment/analysis/summary.ts';
import { warningsOf } from '../../../../operator/src/experiment/analysis/warnings.ts';
import type { Experiment } from '../../../../operator/src/experiment/design/cell.ts';
import { environmentOf, experimentOf, forksOf, type Observations } from './support/experiment.ts';

const calm = [1, 1.02, 0.99, 1.01, 0.98];

function warnings(
  experiment: Experiment,
  observed: Observations = {},
  environment = environmentOf(),
) {
  const others = Object.fromEntries(experiment.cells.map(({ id }) => [id, calm]));
  const forks = forksOf(experiment, { ...others, ...observed });
  return warningsOf(
    { experiment, spec: { warmups: 2 } },
    forks,
    summarise(experiment, forks, {}).cells,
    environment,
  );
}

it.each<[string, Observations[string]]>([
  ['StillWarming', calm.map((noise) => ({ trials: [1.4 * noise, 1.2, 1] }))],
  ['OutlyingFork', [1, 1.02, 3, 1.01, 0.98]],
  ['NoisyForks', [0.7, 1, 1.4, 0.8, 1.3]],
  ['TooShort', calm.map((seconds) => seconds / 20)],
  ['TooFewForks', [1, 1]],
  [
    'EmptyAnswer',
    calm.map((time) => ({ trials: [time], answer: [{ name: 'q', rows: 0, hash: '0', sums: {} }] })),
  ],
  ['NotMeasured', [1, { outcome: 'TimedOut' }]],
])('gives %s for the cell at fault alone', (reason, q) => {
  expect(warnings(experimentOf({}, ['fine', 'q']), { q })).toMatchObject([
    { reason, cells: ['q'] },
  ]);
});

it('does not take rising times, or a slight fall, for warming', () => {
  const shaped = (first: number) => ({ q: calm.map(() => ({ trials: [first, 1, 1] })) });
  expect(warnings(experimentOf({}), shaped(0.7))).toEqual([]);
  expect(warnings(experimentOf({}), shaped(1.02))).toEqual([]);
});

it('names the setups with more cores than their nodes, when the nodes are known', () => {
  const experiment = experimentOf({ workers: ['2', '4'] });
  expect(warnings(experiment, {}, environmentOf({ cores: 1 }, { cores: 1 }))).toMatchObject([
    { reason: 'Oversubscribed', cells: ['q,workers=4'] },
  ]);
  expect(warnings(experiment)).toEqual([]);
});

it('doubts a format axis over cached data', () => {
  expect(
    warnings(experimentOf({ format: ['avro', 'parquet'], cache: ['none', 'memory'] })),
  ).toMatchObject([
    {
      reason: 'FormatOverCache',
      cells: ['q,format=avro,cache=memory', 'q,format=parquet,cache=memory'],
    },
  ]);
  expect(warnings(experimentOf({ format: ['avro'], cache: ['memory'] }))).toEqual([]);
});

it('counts all the cells concerned and names a few', () => {
  const queries = Array.from({ length: 30 }, (_, index) => `q${String(index)}`);
  const found = warnings(
    experimentOf({}, queries),
    Object.fromEntries(queries.map((id) => [id, [1]])),
  );
  expect(found).toMatchObject([{ reason: 'TooFewForks', cells: queries.slice(0, 5) }]);
  expect(found[0]?.message).toContain('30 cells');
});

it('lets be what a fork does to both cells of a query, but not to one', () => {
  const apis = experimentOf({ api: ['rdd', 'sql'] });
  const uneven = [2, 1, 2.1, 1, 1.9];
  expect(warnings(apis, { 'q,api=rdd': uneven, 'q,api=sql': uneven })).toEqual([]);
  expect(warnings(apis, { 'q,api=sql': uneven })).toMatchObject([
    { reason: 'NoisyForks', cells: ['q,api=sql'] },
  ]);
});

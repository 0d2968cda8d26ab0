import { expect, it } from 'vitest';
import type { CellStatus, Comparison } from '../../../operator/src/api/measurements.ts';
import { findingsOf } from '../../../operator/src/report/findings.ts';
import { renderRun } from '../../../operator/src/report/table.ts';
import {
  comparisonsOf,
  experimentOf,
  forksOf,
  measuredOf,
} from '../experiment/analysis/support/experiment.ts';

type Figures = Partial<CellStatus>;

function cell(axis: string, id: string, figures: Figures): CellStatus {
  return { id, query: 'q', axes: { [axis]: id }, outcome: 'Measured', ...figures };
}

/** What follows the claim, when a cell of 1 s is compared with a reference of 3 s. */
function afterClaim(axis: string, verdict: Comparison['verdict'], ours: Figures, theirs: Figures) {
  const [finding] = findingsOf({
    cells: [cell(axis, 'a', { seconds: 3, ...theirs }), cell(axis, 'b', { seconds: 1, ...ours })],
    comparisons: [{ cell: 'b', referenceCell: 'a', axis, ratio: 1 / 3, verdict }],
  });
  return finding?.sentence.split('; ').slice(1).join('; ');
}

it('puts the time to cache or lay out beside the time that it saves', () => {
  expect(afterClaim('cache', 'faster', { cacheSeconds: 1.5 }, {})).toBe(
    'filling the cache took 1.50 s; a trial saves 2.00 s, which repays that in 1 trial',
  );
  expect(afterClaim('layout', 'faster', { layoutSeconds: 9 }, {})).toBe(
    'writing the layout took 9.00 s; a trial saves 2.00 s, which repays that in 5 trials',
  );
});

it("counts only the cost beyond the reference's own", () => {
  expect(afterClaim('layout', 'faster', { layoutSeconds: 9 }, { layoutSeconds: 6 })).toBe(
    'writing the layout took 9.00 s against 6.00 s; a trial saves 2.00 s, which repays that in 2 trials',
  );
  expect(afterClaim('layout', 'faster', {}, { layoutSeconds: 6 })).toBe(
    'writing the layout took no time against 6.00 s; a trial saves 2.00 s',
  );
});

it('claims no saving without a verdict', () => {
  expect(afterClaim('cache', undefined, { cacheSeconds: 4 }, {})).toBe(
    'filling the cache took 4.00 s',
  );
});

it('leaves the cost out of comparisons on other axes', () => {
  expect(afterClaim('api', 'faster', { cacheSeconds: 4 }, { cacheSeconds: 2 })).toBe('');
});

it("shows where a trial's time went only if its query has several results", () => {
  const actions = Object.entries({ build: 2, counts: 0.25, years: 0.125 }).map(
    ([name, seconds]) => ({ name, seconds }),
  );
  const cells = [
    cell('variant', 'several', { actions }),
    cell('variant', 'one', { actions: actions.slice(0, 2) }),
    cell('variant', 'lists', {
      actions: actions.map((part, at) => ({ ...part, seconds: at ? 3e-7 : 2 })),
    }),
  ];
  const page = renderRun({ phase: 'Succeeded', cells }, { colour: false });
  expect(page.slice(page.indexOf('Parts of'))).toBe(
    'Parts of a trial (medians)\n  q, variant=several: build 2.00 s, counts 0.250 s, years 0.125 s\n',
  );
});

it('names work that a query did once, in a trial that was not timed', () => {
  const experiment = experimentOf({ variant: ['old', 'new'] });
  const forks = (trial: number, recordsRead: number[]) =>
    Array(3).fill({ warmups: [3], trials: [trial, trial], recordsRead });
  const measured = forksOf(experiment, {
    'q,variant=old': forks(3, [5000, 5000, 5000]),
    'q,variant=new': forks(1, [5000, 10, 10]),
  });
  const { cells } = measuredOf(experiment, measured);
  const [finding] = findingsOf({ cells, comparisons: comparisonsOf(experiment, measured) });
  expect(cells.map(({ recordsReadAtFirst }) => recordsReadAtFirst)).toEqual([undefined, 5000]);
  expect(finding?.sentence).toContain('new reuses work that was not timed (it read 5,000 records');
});

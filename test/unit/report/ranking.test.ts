import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import type { CellStatus, Comparison } from '../../../operator/src/api/measurements.ts';
import { excerptOf, headlineOf } from '../../../operator/src/report/advice.ts';
import { renderCsv } from '../../../operator/src/report/csv.ts';
import type { ReportFormat } from '../../../operator/src/report/formats.ts';
import { renderJunit } from '../../../operator/src/report/junit.ts';
import { measuringOf } from '../../../operator/src/report/measuring.ts';
import { rankingsOf } from '../../../operator/src/report/ranking.ts';
import type { RunRecord } from '../../../operator/src/report/record.ts';
import { rendered } from '../../support/rendered.ts';

function cell(variant: string, seconds = 1, rest: Partial<CellStatus> = {}): CellStatus {
  const times = { seconds, low: seconds * 0.9, high: seconds * 1.1, forkSeconds: [1, 1, 1] };
  return { id: variant, query: 'q', axes: { variant }, outcome: 'Measured', ...times, ...rest };
}

/** Against `old`, with the verdict that the interval suggests. */
function versus(id: string, low: number, high: number, rest: Partial<Comparison> = {}): Comparison {
  const verdict = high < 1 ? 'faster' : low > 1 ? 'slower' : 'inconclusive';
  const ratio = Math.sqrt(low * high);
  return { cell: id, referenceCell: 'old', axis: 'variant', ratio, low, high, verdict, ...rest };
}

function runOf(comparisons: Comparison[], rest: Partial<RunRecord> = {}): RunRecord {
  const cells = ['old', ...comparisons.map((each) => each.cell)].map((id) => cell(id));
  const fork = { setup: 'default', round: 1, warmups: [], trials: [1] };
  const samples = cells.map(({ id }) => ({ cell: id, ...fork }));
  return { phase: 'Succeeded', cells, comparisons, samples, ...rest };
}

const headlines = (run: RunRecord) => rankingsOf(run).map(headlineOf);
const same = { equivalent: true };

describe('the cell to use', () => {
  it.each<[string, Comparison[]]>([
    ['use a', [versus('a', 0.4, 0.6)]],
    ['use old', [versus('a', 1.4, 1.6)]],
    ['use a', [versus('a', 0.97, 0.99, same)]],
    ['use old or a (no difference beyond 4%)', [versus('a', 0.98, 1.04, same)]],
    ['use a or old (no difference beyond 6%)', [versus('a', 0.949, 1.01, same)]],
    ['a or old (not told apart)', [versus('a', 0.7, 1.2)]],
    ['a or old (not told apart)', [versus('a', 0.7, 0.99, { verdict: 'inconclusive' })]],
    ['use b', [versus('a', 0.6, 0.7), versus('b', 0.4, 0.5)]],
    ['use b or a (not told apart)', [versus('a', 0.45, 0.7), versus('b', 0.4, 0.5)]],
    ['use a or b (not told apart)', [versus('a', 0.7, 0.8), versus('b', 0.6, 1.3)]],
    ['use one of 4 cells (not told apart)', [...'abcd'].map((id) => versus(id, 0.4, 0.5))],
    ['no verdict', [versus('a', 0.4, 0.6, { verdict: undefined })]],
  ])('is "%s" (%#)', (advice, comparisons) =>
    expect(headlines(runOf(comparisons))).toEqual([`q: ${advice}`]),
  );

  it.each([
    [0, 'q: no winner, since the answer is empty', []],
    [1200, 'q: use a', ['The answers agree in 1,200 rows.']],
  ])('comes with how much agreed, at %i rows', (rows, headline, notes) => {
    const cells = [cell('old', 1, { rows }), cell('a', 0.5, { rows })];
    const [ranking] = rankingsOf(runOf([versus('a', 0.4, 0.6)], { cells }));
    expect([headlineOf(ranking), excerptOf(ranking, 8).notes]).toEqual([headline, notes]);
  });

  it('goes by the paired ratios, where the times say otherwise', () => {
    const cells = [cell('old', 1), cell('a', 1.2), cell('b', 0.5)];
    const [{ ranks }] = rankingsOf(
      runOf([versus('a', 0.6, 0.7), versus('b', 0.8, 0.9)], { cells }),
    );
    expect(ranks.map(({ name }) => name)).toEqual(['a', 'b', 'old']);
  });

  it("rests on the cells' own intervals once the reference has timed out", () => {
    const old = cell('old', 1, { outcome: 'TimedOut', seconds: undefined });
    const adviceOn = (...others: CellStatus[]) => headlines(runOf([], { cells: [old, ...others] }));
    expect(adviceOn(cell('a'))).toEqual(['q: only a was measured']);
    expect(adviceOn(cell('a', 2), cell('b', 1))).toEqual(['q: use b']);
    expect(adviceOn(cell('a', 2), cell('b', 1, { forkSeconds: [1] }))).toEqual([
      'q: no verdict under 3 forks',
    ]);
  });

  it('is never chosen among cells with different parameters', () => {
    const cells = ['1', '9'].map((n) => cell(n, Number(n), { axes: { 'params.n': n } }));
    const comparisons = [versus('9', 8, 10, { referenceCell: '1', axis: 'params.n' })];
    expect(headlines(runOf(comparisons, { cells }))).toEqual([]);
  });
});

it('says why measuring stopped, and how far the times had settled', () => {
  const counts = { warmups: 8, repetitions: 20 };
  const cells = [
    cell('old', 1, { ...counts, driftPercent: 2 }),
    cell('a', 1, { ...counts, repetitions: 30, driftPercent: -6.2 }),
  ];
  const open = [versus('a', 0.8, 1.2, { secondsNeeded: 301 }), versus('b', 0.5, 2)];
  expect(measuringOf(runOf(open, { cells, stopped: 'Fixed' })).map(({ text }) => text)).toEqual([
    'the given number of forks had run',
    '2 of 2 comparisons; about 6 min more would settle 1 of them',
    '8 to warm up and 20 to 30 timed, per cell and fork',
    'times fell by up to 6% while they were taken (q, variant=a)',
  ]);
});

const open = [versus('a', 0.8, 1.3, { secondsNeeded: 330 })];
const undecided = runOf(open, {
  stopped: 'Budget',
  gate: {
    outcome: 'undecided',
    passed: false,
    violations: [],
    undecided: [{ cell: 'a', message: 'Up to 30% slower.' }],
  },
});

describe.each<ReportFormat>(['table', 'md', 'html', 'csv', 'junit'])('%s', (format) => {
  // Styles have class names of their own.
  const pageOf = async (run: RunRecord) =>
    (await rendered(format, run)).replace(/<style>.*<\/style>/s, '');

  it('says that there is no difference, and not that it is inconclusive', async () => {
    const page = await pageOf(runOf([versus('a', 0.98, 1.031, same)]));
    expect(page).toContain('no difference beyond 4%');
    expect(page).not.toMatch(/inconclusive/i);
  });

  it('never calls an undecided gate passed, and says what would decide it', async () => {
    const page = await pageOf(undecided);
    const why = format === 'csv' ? ['Budget', '330'] : ['the budget was spent', '6 min more'];
    for (const text of ['undecided', 'inconclusive', ...why]) expect(page).toContain(text);
    expect(page).not.toMatch(/passed|failed/);
  });

  it('reports what a run had measured before it was cut short', async () => {
    const failure = { stage: 'cli', reason: 'Interrupted', message: 'interrupted' };
    const cut = { phase: 'Failed', stopped: 'Interrupted', failure } as const;
    const page = await pageOf(runOf([versus('a', 0.4, 0.6)], cut));
    expect(page).toContain('faster');
    expect(page).toContain(format === 'csv' ? 'Interrupted' : 'cut short');
  });
});

it('skips an undecided gate in JUnit, and fails it when strict', () => {
  const failure = { stage: 'gate', reason: 'Undecided', message: 'Undecided.' };
  expect(renderJunit(undecided)).toContain('tests="3" failures="0" errors="0" skipped="2"');
  expect(renderJunit({ ...undecided, phase: 'Failed', failure })).toContain(
    'tests="3" failures="2" errors="0" skipped="0"',
  );
});

it("keeps 0.1.0's CSV columns in their ranks", () => {
  const [header] = parse(renderCsv({ ...undecided, ignoredColumns: ['at'] }));
  expect(header.join()).toMatch(
    /^cell,query,variant,outcome,fork_setup,fork_round,trial,kind,seconds,records_read,ignored_columns,/,
  );
});

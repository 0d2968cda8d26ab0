/** The whole procedure, stopping included, on traces of real applications. */
import { describe, expect, test } from 'vitest';
import { HARDSHIPS, ratesOf } from '../../../bench/replay/rates.ts';
import { replay } from '../../../bench/replay/run.ts';
import { BUSY_TRACES, QUIET_TRACES, readTraces } from '../../../bench/replay/traces.ts';

const quiet = readTraces(QUIET_TRACES);
const busy = readTraces(BUSY_TRACES);
const gate = (maxSlowdownPercent: number, strict = false) => ({
  gate: { axis: 'variant', maxSlowdownPercent, strict },
});

describe('error rates', { timeout: 120_000 }, () => {
  const RUNS = 200;
  /** Two standard errors of a rate of 5%. `npm run replay` has ten times the runs. */
  const SLACK = 2 * Math.sqrt((0.05 * 0.95) / RUNS);

  test.for([
    ['a quiet machine', quiet, {}],
    ['a busy machine', busy, {}],
    ['two setups', quiet, { setups: true }],
    ...Object.entries(HARDSHIPS).map(([name, scenario]) => [name, quiet, scenario]),
  ])('twins seldom get a winner: %s', ([, traces, scenario]) => {
    const { falseWinners, coverage } = ratesOf(traces, scenario, RUNS);
    expect(falseWinners).toBeLessThan(0.05 + SLACK);
    expect(coverage).toBeGreaterThan(0.95 - SLACK);
  });

  test('nor do 20 equal cells', () => {
    expect(ratesOf(quiet, { cells: 5, settings: 4 }, 60).falseWinners).toBeLessThan(0.1);
  });

  test('10% is found in nine runs of ten, and 2x by the least number of forks', () => {
    expect(ratesOf(quiet, { ratio: 1.1 }, 100).found).toBeGreaterThanOrEqual(0.9);
    expect(ratesOf(quiet, { ratio: 2 }, 50)).toMatchObject({ found: 1, forks: 3 });
  });

  test('a gate passes twins, and not a fifth more work', () => {
    expect(ratesOf(quiet, { spec: gate(10) }, 50).gatePassed).toBeGreaterThan(0.9);
    expect(ratesOf(quiet, { ratio: 1.2, spec: gate(5) }, 50)).toMatchObject({
      gatePassed: 0,
      gateFailed: 1,
    });
  });
});

describe('stopping', () => {
  test('a settled cell drops out of later forks', () => {
    const { status, finished } = replay(quiet, { cells: 3, ratio: 4 }, 'drops');
    const sizes = finished.map(({ result }) => result.cells.length);
    expect(status.stopped).toBe('Decided');
    expect([...sizes.slice(0, 3), sizes.at(-1)]).toEqual([3, 3, 3, 2]);
  });

  test('a spent budget still has the least forks, and says what more would do', () => {
    const { status, finished } = replay(
      quiet,
      { spec: { budget: '1m', warmups: 8, repetitions: 16 } },
      'short',
    );
    expect(finished).toHaveLength(3);
    expect(status).toMatchObject({ stopped: 'Budget', comparisons: [{ verdict: 'inconclusive' }] });
    expect(status.comparisons[0].secondsNeeded).toBeGreaterThan(10);
  });

  test('a precision out of reach ends at the budget, or else at the limit on forks', () => {
    const spec = { precisionPercent: 0.1, warmups: 8, repetitions: 2 };
    const spent = replay(quiet, { spec }, 'far');
    expect(spent.status.stopped).toBe('Budget');
    expect(Math.abs(spent.seconds - 600)).toBeLessThan(30);
    const { status, finished } = replay(quiet, { spec: { ...spec, budget: '9h' } }, 'far');
    expect([status.stopped, finished.length]).toEqual(['MaxForks', 50]);
  });

  test('given forks all run, however clear the winner', () => {
    const { status, finished } = replay(quiet, { ratio: 9, spec: { forks: 6 } }, 'fixed');
    expect([status.stopped, finished.length]).toEqual(['Fixed', 6]);
  });

  test('a gate that the budget leaves open is undecided, which fails only a strict one', () => {
    const run = (strict: boolean) =>
      replay(quiet, { spec: { ...gate(1, strict), budget: '10s' } }, 'open');
    expect(run(false)).toMatchObject({
      status: { gate: { outcome: 'undecided' } },
      complete: true,
    });
    expect(run(true).failure).toMatchObject({ stage: 'gate', reason: 'Undecided' });
  });

  test("setups have the same counts of trials as their round's first", () => {
    const { finished } = replay(quiet, { setups: true, ratio: 1.2 }, 'setups');
    const counts = finished.map(
      ({ result: { cells } }) => `${cells[0].warmups.length}+${cells[0].trials.length}`,
    );
    expect(counts.filter((_, at) => at % 2 === 1)).toEqual(counts.filter((_, at) => at % 2 === 0));
  });
});

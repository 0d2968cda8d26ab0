import { describe, expect, it } from 'vitest';
import type { RunStatus } from '../../../../operator/src/api/benchmark-run.ts';
import type { ResultDigest } from '../../../../operator/src/api/measurements.ts';
import { gateOnAxis, gateOnBaseline } from '../../../../operator/src/experiment/analysis/gate.ts';
import {
  cellsOf,
  environmentOf,
  experimentOf,
  type Observations,
  forksOf,
  measuredOf,
  ONE_LOOK,
} from './support/experiment.ts';

const LIMIT = { axis: 'code', maxSlowdownPercent: 10 };
const steady = [1, 1, 1, 1, 1];
const times = (factor: number) => [0.99, 1.01, 1, 0.98, 1.02].map((noise) => factor * noise);

describe('a gate on an axis', () => {
  function gate(main: Observations[string], pr: Observations[string], others: Observations = {}) {
    const experiment = experimentOf({ code: ['main', 'pr'] }, ['q', 'other']);
    const forks = forksOf(experiment, { 'q,code=main': main, 'q,code=pr': pr, ...others });
    return gateOnAxis(experiment, measuredOf(experiment, forks), LIMIT, ONE_LOOK).gate;
  }
  const unchanged = { 'other,code=main': steady, 'other,code=pr': times(1) };

  it('fails on a significant slowdown past the limit', () => {
    expect(gate(steady, times(1.5))).toEqual({
      outcome: 'failed',
      passed: false,
      violations: [
        {
          cell: 'q,code=pr',
          message: '1.50x slower than code=main (1.47 to 1.53); the limit is 1.10x slower.',
        },
      ],
    });
  });

  it.each([
    ['a speed-up', times(0.5)],
    ['a significant slowdown within the limit', times(1.07)],
    ['a slowdown of exactly the limit', [1.1, 1.1, 1.1, 1.1, 1.1]],
  ])('passes %s', (_, pr) => {
    expect(gate(steady, pr)).toEqual({ outcome: 'passed', passed: true, violations: [] });
  });

  it.each([
    ['a slowdown that may be noise', [0.7, 2, 1, 1.9, 0.9]],
    ['a significant slowdown that may be past the limit', times(1.09)],
    ['a speed-up that may be noise', [0.5, 1.6, 0.7, 1.3, 0.9]],
  ])('is undecided on %s', (_, pr) => {
    expect(gate(steady, pr)).toMatchObject({
      outcome: 'undecided',
      passed: false,
      violations: [],
      undecided: [{ cell: 'q,code=pr' }],
    });
  });

  it('corrects over all queries', () => {
    const borderline = [1.02, 1.12, 1.04, 1.15, 1.05].map((ratio) => ratio ** 3);
    expect(gate(steady, borderline).outcome).toBe('failed');
    expect(gate(steady, borderline, unchanged).outcome).toBe('undecided');
  });

  it.each([
    ['Timed out', [{ outcome: 'TimedOut' as const }]],
    ['Failed', [{ outcome: 'Failed' as const }]],
    ['Has no timings', []],
  ])('fails on "%s" where the reference was measured', (words, pr) => {
    expect(gate(steady, pr, unchanged).violations).toEqual([
      { cell: 'q,code=pr', message: `${words}, while code=main was measured.` },
    ]);
  });

  it('lets be a cell that does not apply, or whose reference timed out', () => {
    expect(gate(steady, [{ outcome: 'NotApplicable' }], unchanged).passed).toBe(true);
    expect(gate([{ outcome: 'TimedOut' }], steady, unchanged).passed).toBe(true);
  });

  it('fails when it cannot judge', () => {
    expect(gate([{ outcome: 'Failed' }], steady).violations[0]?.message).toMatch(
      /^Nothing to compare/,
    );
    expect(gate([1, 1], [1, 1]).violations[0]?.message).toMatch(/^Too few forks/);
    const none = experimentOf({});
    const missing = gateOnAxis(none, measuredOf(none, []), LIMIT, ONE_LOOK).gate;
    expect(missing.violations[0]?.message).toMatch(/no axis code/);
  });
});

describe('a gate on a baseline', () => {
  const digest = { name: 'totals', rows: 3, hash: 'h', sums: { total: 100, centred: 1e-13 } };
  const options = { maxSlowdownPercent: 10, relativeTolerance: 1e-6 };

  function run(observed: Observations, change: Partial<ResultDigest> = {}): RunStatus {
    return {
      cells: cellsOf(experimentOf({}, Object.keys(observed)), observed),
      answers: [{ id: 'q', results: [{ ...digest, ...change }] }],
      environment: environmentOf({}),
    };
  }
  const baseline = run({ q: times(1) });

  it("compares each cell with its namesake, by Welch's test", () => {
    const { gate, comparisons, warnings } = gateOnBaseline(
      run({ q: times(2) }),
      baseline,
      options,
      ONE_LOOK,
    );
    expect(comparisons).toMatchObject([
      {
        cell: 'q',
        referenceCell: 'q',
        axis: 'baseline',
        ratio: 2,
        test: 'welch',
        verdict: 'slower',
      },
    ]);
    expect(gate.violations[0]?.message).toMatch(/^2\.0x slower than the baseline/);
    expect(warnings).toEqual([]);
  });

  it.each<[Partial<ResultDigest>, string]>([
    [{ rows: 4 }, 'totals has 4 rows where the baseline had 3'],
    [{ hash: 'other' }, 'totals has other values'],
    [{ sums: { total: 100.001, centred: 0 } }, 'another sum of total'],
    [{ sums: { total: 100 } }, 'another sum of centred'],
    [{ name: 'sums' }, 'sums is new; totals is gone'],
  ])('fails on an answer with %j', (change, words) => {
    const { gate } = gateOnBaseline(run({ q: times(1) }, change), baseline, options, ONE_LOOK);
    expect(gate.passed).toBe(false);
    expect(gate.violations[0]?.message).toContain(words);
  });

  it('allows for rounding in sums, also around zero', () => {
    const current = run({ q: times(1) }, { sums: { total: 100.00001, centred: -2e-13 } });
    expect(gateOnBaseline(current, baseline, options, ONE_LOOK).gate.passed).toBe(true);
  });

  it('warns of cells that only one run has', () => {
    const [current, earlier] = [
      run({ q: steady, added: steady }),
      run({ q: steady, gone: steady }),
    ];
    expect(gateOnBaseline(current, earlier, options, ONE_LOOK)).toMatchObject({
      gate: { passed: true },
      warnings: [
        { reason: 'NotInBaseline', cells: ['added'] },
        { reason: 'OnlyInBaseline', cells: ['gone'] },
      ],
    });
  });

  it('does not pass a run that more trials warmed than the baseline', () => {
    const warmer = run({ q: times(1).map((seconds) => ({ trials: [seconds, seconds] })) });
    const { gate } = gateOnBaseline(warmer, baseline, options, ONE_LOOK);
    expect(gate.outcome).toBe('undecided');
    expect(gate.undecided?.[0]?.message).toMatch(/^It ran 2 trials .* the baseline ran 1,/);
  });

  it('fails when the runs share no cell', () => {
    expect(gateOnBaseline(run({ added: steady }), baseline, options, ONE_LOOK).gate.passed).toBe(
      false,
    );
  });

  it('warns of other hardware, but not of another node of the same kind', () => {
    const reasons = (node: Parameters<typeof environmentOf>[0]) =>
      gateOnBaseline(
        { ...baseline, environment: environmentOf(node) },
        baseline,
        options,
        ONE_LOOK,
      ).warnings.map(({ reason }) => reason);
    expect(reasons({ name: 'new', memory: '16374620Ki' })).toEqual([]);
    expect(reasons({ cores: 4 })).toEqual(['OtherHardware']);
    expect(reasons({ memory: '32Gi' })).toEqual(['OtherHardware']);
  });
});

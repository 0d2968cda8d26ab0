import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { Comparison } from '../../../operator/src/api/measurements.ts';
import { type Outcome, Terminal } from '../../../operator/src/cli/terminal.ts';
import { runningEstimate } from '../../../operator/src/report/progress.ts';

describe('the running estimate', () => {
  const sides = { cell: 'q/variant=new', referenceCell: 'q/variant=old', axis: 'variant' };
  const narrow: Comparison = { ...sides, ratio: 0.52, low: 0.47, high: 0.58 };
  const wide = { cell: 'q/workers=2', referenceCell: 'q/workers=1', low: 0.3, high: 0.9 };

  it.each<[Comparison[], string]>([
    [[], ''],
    [[{ ...sides, ratio: 0.52 }], 'new 1.92x faster than old, 1 open'],
    [[{ ...narrow, verdict: 'faster' }], 'new 1.92x faster than old (1.72 to 2.1), settled'],
    [
      [narrow, { ...narrow, ...wide }],
      'workers=2 1.92x faster than workers=1 (1.11 to 3.3), 2 open',
    ],
    [
      [{ ...narrow, ...wide, equivalent: true }, narrow],
      'new 1.92x faster than old (1.72 to 2.1), 1 open',
    ],
  ])('of %j is "%s"', (comparisons, text) => expect(runningEstimate(comparisons)).toBe(text));
});

describe('a terminal', () => {
  let lines: string[];
  beforeEach(() => {
    lines = [];
    vi.useFakeTimers();
    vi.stubEnv('TERM', 'dumb');
    vi.spyOn(process.stderr, 'write').mockImplementation((line) => lines.push(String(line)) > 0);
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  it('logs a new topic at once, and the latest detail every minute', () => {
    const terminal = new Terminal(false);
    terminal.progress('fork 1', 'starting');
    terminal.progress('fork 1', 'trial 1');
    terminal.progress('fork 1', 'trial 2');
    vi.advanceTimersByTime(180_000);
    terminal.progress('fork 1', 'trial 2');
    terminal.progress('fork 1', 'trial 3');
    terminal.progress('fork 1', 'trial 4');
    terminal.progress('fork 2', 'starting');
    vi.advanceTimersByTime(180_000);
    expect(lines).toEqual([
      '[0:00] fork 1: starting\n',
      '[1:00] fork 1: trial 2\n',
      '[3:00] fork 1: trial 3\n',
      '[3:00] fork 2: starting\n',
    ]);
  });

  it('saves what an interrupt came to, and has nothing to add once it has finished', async () => {
    const terminal = new Terminal(false);
    const outcome: Outcome = { exitCode: 0, json: { phase: 'Failed' } };
    terminal.saveInterrupted = vi.fn(() => Promise.resolve());
    expect(terminal.onInterrupt).toBeUndefined();
    terminal.onInterrupt = () => Promise.resolve(outcome);
    expect(await terminal.interrupt()).toBe(outcome);
    expect(terminal.saveInterrupted).toHaveBeenCalledExactlyOnceWith(outcome);
    terminal.finish(outcome);
    expect(terminal.onInterrupt).toBeUndefined();
  });
});

/** One cell across many runs, and where it changed. */
import { MIN_FORKS, type RunStatus } from '../../api/benchmark-run.ts';
import { logsOf } from '../stats/descriptive.ts';
import { sizeOf, welchDifference } from '../stats/estimate.ts';
import { ALPHA, pValue } from '../stats/student.ts';
import { fromLogs } from './figures.ts';
import { UNLIKE_TRIALS } from './gate.ts';
import { hardwareOf } from './hardware.ts';
import { isMeasured, type MeasuredCell } from './pairs.ts';

/** Runs on different days differ by more than their forks do, so a smaller step is not marked. */
const LEAST_STEP = Math.log(1.1);

export type Circumstance = 'data' | 'hardware' | 'trials';

export interface HistoryEntry {
  /** The run's place among those given. */
  run: number;
  outcome?: string;
  seconds?: number;
  low?: number;
  high?: number;
  /** Against all the runs since the last change. */
  ratio?: number;
  change?: 'faster' | 'slower';
  /** What differs from the run before. A step here need not be the code's, and is no `change`. */
  conditions?: Circumstance[];
}

interface Timed {
  cell: MeasuredCell;
  environment: RunStatus['environment'];
}

export function historyOf(runs: RunStatus[]): { cell: string; entries: HistoryEntry[] }[] {
  const all = runs.flatMap(({ cells = [], environment }, run) =>
    cells.map((cell) => ({ cell, environment, run })),
  );
  return [...Map.groupBy(all, ({ cell }) => cell.id)].map(([id, own]) => {
    let steady: Timed[] = [];
    const entries = own.map(({ cell, environment, run }): HistoryEntry => {
      const { outcome, seconds, low, high } = cell;
      if (!isMeasured(cell)) return { run, outcome };
      const timed = { cell, environment };
      const step = stepOf(timed, steady, own.length - 1);
      steady = (step.change ?? step.conditions) ? [timed] : [...steady, timed];
      return { run, outcome, seconds, low, high, ...step };
    });
    return { cell: id, entries };
  });
}

/**
 * Each step is tested at 5% divided by their number, so a cell's chance of any false mark is 5%.
 */
function stepOf(now: Timed, steady: Timed[], steps: number): Partial<HistoryEntry> {
  const before = steady.at(-1);
  if (!before) return {};
  const earlier = steady.flatMap(({ cell }) => cell.forkSeconds);
  const difference = welchDifference(logsOf(now.cell.forkSeconds), logsOf(earlier));
  const { value: ratio } = fromLogs(difference);
  const conditions = conditionsOf(now, before);
  if (conditions.length > 0) return { ratio, conditions };
  const isShown = sizeOf(difference) >= MIN_FORKS && pValue(difference) <= ALPHA / steps;
  if (!isShown || Math.abs(difference.value) < LEAST_STEP) return { ratio };
  return { ratio, change: ratio < 1 ? 'faster' : 'slower' };
}

function conditionsOf(now: Timed, before: Timed): Circumstance[] {
  const trialsOf = ({ cell }: Timed) => (cell.warmups ?? 0) + (cell.repetitions ?? 1);
  const differs = {
    data: now.environment?.dataFingerprint !== before.environment?.dataFingerprint,
    hardware: hardwareOf(now.environment) !== hardwareOf(before.environment),
    trials: Math.abs(Math.log(trialsOf(now) / trialsOf(before))) > Math.log(UNLIKE_TRIALS),
  };
  return (['data', 'hardware', 'trials'] as const).filter((each) => differs[each]);
}

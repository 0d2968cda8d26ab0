import type { CellSamples } from '../../api/report.ts';
import { logsOf, mean, median, standardDeviation } from '../stats/descriptive.ts';
import { meanOf } from '../stats/estimate.ts';
import { pValue } from '../stats/student.ts';
import { MIN_FORKS } from '../../api/benchmark-run.ts';

const MIN_FALL = Math.log(1.05);
/** The chance, per run, of seeing a fall where there is none. */
const FALL_ALPHA = 0.02;
export const NOISY_DEVIATION = 0.2;
export const OUTLIER_FACTOR = 1.5;
const OUTLIER_DEVIATIONS = 4;

/** For each fork, the log of how much slower the first half of its trials was than the last. */
export function fallsOf(samples: CellSamples[]): number[] {
  return samples.flatMap(({ trials }) => {
    const half = Math.floor(trials.length / 2);
    const logs = logsOf(trials);
    return half > 0 ? [mean(logs.slice(0, half)) - mean(logs.slice(-half))] : [];
  });
}

function isFalling(falls: number[], alpha: number): boolean {
  if (falls.length === 0) return false;
  const fall = meanOf(falls);
  return fall.value > MIN_FALL && pValue(fall) / 2 <= alpha;
}

/**
 * The cells whose timed trials still got faster, steepest first. A few forks rarely prove that of
 * one cell, so half of the error rate goes to a test of all cells together.
 */
export function stillWarming<T extends { id: string }>(
  cells: T[],
  samples: Map<string, CellSamples[]>,
): T[] {
  const trends = cells
    .map((cell) => ({ cell, falls: fallsOf(samples.get(cell.id) ?? []) }))
    .filter(({ falls }) => falls.length > 0);
  const allFalls = trends.flatMap(({ falls }) => falls);
  const widespread = isFalling(allFalls, FALL_ALPHA / 2);
  return trends
    .filter(({ falls }) =>
      widespread ? mean(falls) > MIN_FALL : isFalling(falls, FALL_ALPHA / 2 / trends.length),
    )
    .sort((a, b) => mean(b.falls) - mean(a.falls))
    .map(({ cell }) => cell);
}

/** Whether one fork is far from the others, both in itself and for how closely they agree. */
export function hasOutlier(forkSeconds: number[]): boolean {
  if (forkSeconds.length < MIN_FORKS) return false;
  const logs = logsOf(forkSeconds);
  return logs.some((log, index) => {
    const others = logs.toSpliced(index, 1);
    const far = Math.max(Math.log(OUTLIER_FACTOR), OUTLIER_DEVIATIONS * standardDeviation(others));
    return Math.abs(log - median(others)) > far;
  });
}

/** Whether the forks scatter widely, with no single one to blame. */
export function isNoisy(forkSeconds: number[]): boolean {
  return (
    forkSeconds.length >= MIN_FORKS &&
    standardDeviation(logsOf(forkSeconds)) > NOISY_DEVIATION &&
    !hasOutlier(forkSeconds)
  );
}

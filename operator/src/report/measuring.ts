/** Why measuring stopped, and what it consisted of. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus, Comparison } from '../api/measurements.ts';
import { sum } from '../util/sum.ts';
import { isInconclusive, needOf } from './answer.ts';
import { facts, type Item } from './blocks.ts';
import { cellLabel, varyingAxes } from './labels.ts';
import { counted, formatCount, formatDuration } from '../util/numbers.ts';

export const STOP_REASONS = {
  Decided: 'every question was settled',
  Budget: 'the budget was spent',
  MaxForks: 'the limit on forks was reached',
  Fixed: 'the given number of forks had run',
  Interrupted: 'the run was cut short',
};

/**
 * Counts forks for each cell, as `--forks` does. The status lists every Spark application, and a
 * round has several of those where setups or cells each need their own.
 */
export function countForks(forks: { round: number }[]): string {
  const rounds = [...Map.groupBy(forks, ({ round }) => round).values()];
  const each = counted(rounds.length, 'fork');
  if (rounds.length === forks.length) return each;
  const isEven = new Set(rounds.map(({ length }) => length)).size === 1;
  return `${isEven ? '' : 'up to '}${each} per cell (${counted(forks.length, 'Spark application')})`;
}

function stopOf({ stopped, forks = [] }: RunStatus): string | undefined {
  if (!stopped) return undefined;
  if (forks.length === 0) return STOP_REASONS[stopped];
  const time = formatDuration(sum(forks.map(({ seconds }) => seconds)));
  return `${STOP_REASONS[stopped]}, after ${countForks(forks)} in ${time}`;
}

/** Open comparisons share their forks, so the one that needs the most stands for all. */
function openOf(comparisons: Comparison[]): string | undefined {
  const open = comparisons.filter(isInconclusive);
  if (open.length === 0) return undefined;
  const known = open
    .filter(needOf)
    .sort(
      (a, b) =>
        (b.secondsNeeded ?? 0) - (a.secondsNeeded ?? 0) ||
        (b.forksNeeded ?? 0) - (a.forksNeeded ?? 0),
    );
  const share = `${formatCount(open.length)} of ${counted(comparisons.length, 'comparison')}`;
  const need = known[0] && needOf(known[0]);
  if (!need) return `${share}; it is not known how much more measuring would settle them`;
  const all = open.length === 1 ? 'it' : 'them';
  const which = known.length < open.length ? `${formatCount(known.length)} of them` : all;
  return `${share}; about ${need} would settle ${which}`;
}

/** "3", "3 to 40". */
function spanOf(cells: CellStatus[], field: 'warmups' | 'repetitions'): string | undefined {
  const counts = cells.flatMap((cell) => cell[field] ?? []);
  if (counts.length === 0) return undefined;
  return [...new Set([Math.min(...counts), Math.max(...counts)])].map(formatCount).join(' to ');
}

function trialsOf(cells: CellStatus[]): string | undefined {
  const [untimed = '0', timed] = [spanOf(cells, 'warmups'), spanOf(cells, 'repetitions')];
  return timed && `${untimed} to warm up and ${timed} timed, per cell and fork`;
}

function driftOf(cells: CellStatus[]): string | undefined {
  const size = ({ driftPercent = 0 }: CellStatus) => Math.abs(driftPercent);
  const [most] = cells
    .filter(({ driftPercent }) => driftPercent !== undefined)
    .sort((a, b) => size(b) - size(a));
  if (!most) return undefined;
  if (size(most) < 1) return 'times moved by under 1% while they were taken';
  const way = (most.driftPercent ?? 0) < 0 ? 'fell' : 'rose';
  const where = cellLabel(most, varyingAxes(cells));
  return `times ${way} by up to ${Math.round(size(most))}% while they were taken (${where})`;
}

export function measuringOf(status: RunStatus): Item[] {
  const { cells = [], comparisons = [] } = status;
  return facts({
    Stopped: stopOf(status),
    Inconclusive: openOf(comparisons),
    Trials: trialsOf(cells),
    Drift: driftOf(cells),
  });
}

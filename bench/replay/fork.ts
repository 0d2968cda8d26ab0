/** Carries out a fork's orders as the runner does, with times that come from a trace. */
import type { CellGroup } from '../../operator/src/api/fork-plan.ts';
import type { CellSamples } from '../../operator/src/api/report.ts';
import type { ForkCellsPlan } from '../../operator/src/experiment/design/fork-plan.ts';
import { shuffled } from '../../operator/src/experiment/stats/shuffle.ts';
import { sum } from '../../operator/src/util/sum.ts';

export type Trial = (cell: string) => number;

export function replayFork({ groups, seed }: ForkCellsPlan, trial: Trial): CellSamples[] {
  return groups.flatMap((group) => replayGroup(group, seed, trial));
}

function replayGroup(group: CellGroup, seed: string, trial: Trial): CellSamples[] {
  const cells = group.cells.map((id): CellSamples => ({
    id,
    outcome: 'Measured',
    warmups: [],
    trials: [],
  }));
  const isSpent = (phase: 'warmups' | 'trials', allowance = Infinity) =>
    sum(cells.map((cell) => cell[phase].length * Math.min(...cell[phase]))) >=
    allowance * cells.length;

  for (let pass = 0; pass < group.warmups; pass++) {
    for (const cell of cells) cell.warmups.push(trial(cell.id));
    if (isSpent('warmups', group.warmupSeconds)) break;
  }
  let order = cells;
  for (let pass = 0; pass < group.repetitions; pass++) {
    order = pass % 2 === 0 ? shuffled(cells, `${seed}/${pass}`) : order.toReversed();
    for (const cell of order) cell.trials.push(trial(cell.id));
    if ((pass === 0 || pass % 2 === 1) && isSpent('trials', group.timedSeconds)) break;
  }
  return cells;
}

import type { CellStatus } from '../../api/measurements.ts';
import { PARAMS_PREFIX } from '../design/axes.ts';
import type { Axis, Experiment } from '../design/cell.ts';

export const BASELINE_AXIS = 'baseline';
export const OVERALL_AXIS = 'overall';

/** A cell and the one to hold it against. Either may be unmeasured. */
export interface Pair {
  axis: string;
  cell: CellStatus;
  reference: CellStatus;
}

export type MeasuredCell = CellStatus & { forkSeconds: number[] };

export function isMeasured(cell: CellStatus): cell is MeasuredCell {
  return cell.outcome === 'Measured' && (cell.forkSeconds ?? []).length > 0;
}

/** Each cell with the one that differs from it only in having the axis's first value. */
export function pairsOnAxis(experiment: Experiment, cells: CellStatus[], axis: Axis): Pair[] {
  return pairsAcross(experiment, cells, axis.name, [axis]);
}

/**
 * Each cell with the one that has the first value of every axis, where two or more vary. Parameters
 * stay as they are, since a cell with others answers another question.
 */
export function pairsOverall(experiment: Experiment, cells: CellStatus[]): Pair[] {
  const varied = experiment.axes.filter(
    ({ name, values }) => values.length > 1 && !name.startsWith(PARAMS_PREFIX),
  );
  return varied.length > 1 ? pairsAcross(experiment, cells, OVERALL_AXIS, varied) : [];
}

function pairsAcross(
  experiment: Experiment,
  cells: CellStatus[],
  axis: string,
  varied: Axis[],
): Pair[] {
  const others = experiment.axes.filter(({ name }) => !varied.some((each) => each.name === name));
  const alike = Map.groupBy(cells, ({ query, axes }) =>
    JSON.stringify([query, ...others.map(({ name }) => axes[name])]),
  );
  return [...alike.values()].flatMap((group) => {
    const reference = group.find(({ axes }) =>
      varied.every(({ name, values }) => axes[name] === values[0]),
    );
    if (!reference) return [];
    return group.filter((cell) => cell !== reference).map((cell) => ({ axis, cell, reference }));
  });
}

/** Each cell with its namesake in an earlier run. */
export function pairsWithBaseline(cells: CellStatus[], baseline: CellStatus[]): Pair[] {
  const earlier = new Map(baseline.map((cell) => [cell.id, cell]));
  return cells.flatMap((cell) => {
    const reference = earlier.get(cell.id);
    return reference ? [{ axis: BASELINE_AXIS, cell, reference }] : [];
  });
}

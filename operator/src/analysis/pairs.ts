import type { CellStatus } from '../api/measurements.ts';
import type { Axis, Experiment } from '../benchmark/cell.ts';

export const BASELINE_AXIS = 'baseline';

/** A cell and the one to hold it against. Either may be unmeasured. */
export interface Pair {
  axis: string;
  cell: CellStatus;
  reference: CellStatus;
  sharesForks: boolean;
}

export function isMeasured(cell: CellStatus): cell is CellStatus & { forkSeconds: number[] } {
  return cell.outcome === 'Measured' && (cell.forkSeconds ?? []).length > 0;
}

/** Each cell with the one that differs from it only in having the axis's first value. */
export function pairsOnAxis(experiment: Experiment, cells: CellStatus[], axis: Axis): Pair[] {
  const setups = new Map(experiment.cells.map(({ id, setup }) => [id, setup]));
  const others = experiment.axes.filter(({ name }) => name !== axis.name);
  const alike = Map.groupBy(cells, ({ query, axes }) =>
    JSON.stringify([query, ...others.map(({ name }) => axes[name])]),
  );
  return [...alike.values()].flatMap((group) => {
    const reference = group.find(({ axes }) => axes[axis.name] === axis.values[0]);
    if (!reference) return [];
    return group
      .filter((cell) => cell !== reference)
      .map((cell) => {
        const sharesForks = setups.get(cell.id) === setups.get(reference.id);
        return { axis: axis.name, cell, reference, sharesForks };
      });
  });
}

/** Each cell with its namesake in an earlier run. */
export function pairsWithBaseline(cells: CellStatus[], baseline: CellStatus[]): Pair[] {
  const earlier = new Map(baseline.map((cell) => [cell.id, cell]));
  return cells.flatMap((cell) => {
    const reference = earlier.get(cell.id);
    return reference ? [{ axis: BASELINE_AXIS, cell, reference, sharesForks: false }] : [];
  });
}

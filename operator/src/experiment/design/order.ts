/** The order of forks, and of cells in a fork. It follows from the seed, so every pass finds the same one. */
import { shuffled } from '../stats/shuffle.ts';
import type { Cell, Design, Experiment, Setup } from './cell.ts';

/** A place for one fork in a run. */
export interface Slot {
  /** From 1. A slot keeps its number whether or not those before it had work. */
  number: number;
  round: number;
  setup: Setup;
  /** Those that share the fork. */
  cells: Cell[];
}

/** Two rounds share a seed, and the second mirrors the first. */
export function seedOf({ snapshot }: Design, round: number): string {
  return `${snapshot.seed ?? ''}/${Math.ceil(round / 2)}`;
}

/** Of any two items, each goes first in one of two rounds, whatever the seed. */
export function balanced<T>(items: readonly T[], seed: string, round: number): T[] {
  const order = shuffled(items, seed);
  return round % 2 === 1 ? order : order.reverse();
}

/** What gets a fork in each round: every setup, or every cell. */
export function unitsOf({ setups, cells, forkPer }: Experiment): Pick<Slot, 'setup' | 'cells'>[] {
  return setups.flatMap((setup) => {
    const own = cells.filter((cell) => cell.setup === setup.name);
    return (forkPer === 'cell' ? own.map((cell) => [cell]) : [own]).map((cells) => ({
      setup,
      cells,
    }));
  });
}

/** The forks of one round that have any of these cells to measure. */
export function slotsOf(design: Design, round: number, wanted: ReadonlySet<Cell>): Slot[] {
  const units = unitsOf(design.experiment);
  return balanced(units, seedOf(design, round), round)
    .map(({ setup, cells }, index) => ({
      number: (round - 1) * units.length + index + 1,
      round,
      setup,
      cells: cells.filter((cell) => wanted.has(cell)),
    }))
    .filter(({ cells }) => cells.length > 0);
}

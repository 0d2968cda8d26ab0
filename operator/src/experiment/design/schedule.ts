/** The order of forks, and of cells in a fork. It follows from the seed, so every pass finds the same one. */
import { NO_TIMEOUT, type RunSpec } from '../../api/benchmark-run.ts';
import type { CellPlan, ForkPlan, PlanBase } from '../../api/plan.ts';
import { resultsOf } from '../../api/query.ts';
import { fingerprint } from '../../util/hash.ts';
import { toSeconds } from '../../util/units.ts';
import type { FinishedFork } from '../analysis/summary.ts';
import { shuffled } from '../stats/shuffle.ts';
import type { Cell, Experiment, Setup } from './cell.ts';

export interface Slot {
  setup: Setup;
  round: number;
  /** Those that share the fork. */
  cells: Cell[];
}

/** Rounds of one fork per setup or cell, so that drift over the run falls on all of them alike. */
export function slotsOf({ setups, cells, forkPer }: Experiment, { forks, seed }: RunSpec): Slot[] {
  const groups = setups.flatMap((setup) => {
    const own = cells.filter((cell) => cell.setup === setup.name);
    return (forkPer === 'cell' ? own.map((cell) => [cell]) : [own]).map((cells) => ({
      setup,
      cells,
    }));
  });
  return Array.from({ length: forks }, (_, index) => index + 1).flatMap((round) =>
    shuffled(groups, `${seed}/${round}`).map((group) => ({ ...group, round })),
  );
}

/** A cell that one fork could not measure is left out of the later ones. */
export function droppedBy(finished: FinishedFork[]): Set<string> {
  const samples = finished.flatMap(({ result }) => result.cells);
  return new Set(samples.filter(({ outcome }) => outcome !== 'Measured').map(({ id }) => id));
}

export function cellsLeft({ cells }: Slot, dropped: ReadonlySet<string>): Cell[] {
  return cells.filter(({ id, form }) => !('notApplicable' in form) && !dropped.has(id));
}

export function withWork(slots: Slot[], finished: FinishedFork[]): Slot[] {
  const dropped = droppedBy(finished);
  return slots.filter((slot) => cellsLeft(slot, dropped).length > 0);
}

export interface Folders {
  /** The run's own, in storage. */
  run: string;
  /** Of each version of the code, on the driver. */
  code: Record<string, string>;
}

export type ForkOrders = Omit<ForkPlan, keyof PlanBase | 'spark' | 'tables'>;

export function forkOrders(
  spec: RunSpec,
  experiment: Experiment,
  slot: Slot,
  finished: FinishedFork[],
  folders: Folders,
): ForkOrders {
  const seed = `${spec.seed}/${slot.round}/${slot.setup.name}`;
  const checked = new Set(
    finished.flatMap(({ result }) =>
      result.cells.filter(({ answer }) => answer).map(({ id }) => id),
    ),
  );
  // Cells that read the same files run together, and so find the same page cache.
  const groups = Map.groupBy(
    cellsLeft(slot, droppedBy(finished)),
    ({ format, layout, cache }) => `${format}/${layout}/${cache}`,
  );
  const ordered = shuffled([...groups], seed).flatMap(([state, cells]) =>
    shuffled(cells, `${seed}/${state}`),
  );
  return {
    stage: 'fork',
    cells: ordered.flatMap((cell) => {
      const check = {
        reference: `${folders.run}/reference/${fingerprint(cell.answerId)}`,
        order: experiment.cells.indexOf(cell),
      };
      return cellPlan(cell, folders, checked.has(cell.id) ? undefined : check) ?? [];
    }),
    groups: [...Map.groupBy(ordered, ({ query }) => query.name).values()].map((cells) => ({
      cells: cells.map(({ id }) => id),
      warmups: spec.warmups,
      repetitions: spec.repetitions,
    })),
    seed,
    trialTimeoutSeconds: spec.trialTimeout === NO_TIMEOUT ? 0 : toSeconds(spec.trialTimeout),
    onCellFailure: spec.onCellFailure,
    verify: spec.verify,
    plansFolder: `${folders.run}/plans`,
  };
}

function cellPlan(cell: Cell, folders: Folders, check: CellPlan['check']): CellPlan | undefined {
  const { id, query, form, format, layout, cache, join, conf, params } = cell;
  if ('notApplicable' in form) return undefined;
  const { sink, hintDatasets = [] } = query;
  return {
    id,
    code: folders.code[cell.code] ?? '',
    form,
    results: resultsOf(query),
    params,
    conf,
    format,
    layout,
    cache,
    join,
    sink,
    hintDatasets,
    check,
  };
}

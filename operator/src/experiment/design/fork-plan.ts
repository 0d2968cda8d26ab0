/** What the runner is told to do in one fork. */
import { NO_TIMEOUT, type RunSpec } from '../../api/benchmark-run.ts';
import {
  type CellPlan,
  type ForkPlan,
  JVM_HASH_PREFIX,
  MAX_PYTHON_HASHED_ROWS,
} from '../../api/fork-plan.ts';
import type { PlanBase } from '../../api/plan.ts';
import { resultsOf } from '../../api/query.ts';
import { fingerprint } from '../../util/hash.ts';
import { toSeconds } from '../../util/units.ts';
import type { CrashedCell, RecordedFork } from '../forks.ts';
import type { Cell, Design } from './cell.ts';
import { effortOf, type Round } from './effort.ts';
import { balanced, seedOf, type Slot } from './order.ts';

export interface Folders {
  /** The run's own, in storage. */
  run: string;
  /** Of each version of the code, on the driver. */
  code: Record<string, string>;
}

export type ForkCellsPlan = Omit<ForkPlan, keyof PlanBase | 'spark' | 'tables'>;

export function planFork(
  design: Design,
  { slot, round, crashedCells = [] }: { slot: Slot; round: Round; crashedCells?: CrashedCell[] },
  finished: RecordedFork[],
  folders: Folders,
): ForkCellsPlan {
  const { spec } = design;
  // The same for every setup, so that a query is as far into each of a round's forks.
  const seed = seedOf(design, slot.round);
  const byQuery = Map.groupBy(slot.cells, ({ query }) => query.name);
  const groups = balanced([...byQuery], seed, slot.round).map(([query, cells]) => ({
    cells: balanced(cells, `${seed}/${query}`, slot.round),
    ...effortOf(design, round, query, finished),
  }));
  return {
    stage: 'fork',
    cells: groups
      .flatMap(({ cells }) => cells)
      .flatMap((cell) => {
        const failure = crashedCells.find((each) => each.cell === cell.id)?.message;
        const checks = { ...planAnswerChecks(design, cell, finished, folders.run), failure };
        return cellPlan(cell, folders, checks) ?? [];
      }),
    groups: groups.map((group) => ({ ...group, cells: group.cells.map(({ id }) => id) })),
    seed,
    trialTimeoutSeconds: trialTimeoutSeconds(spec),
    onCellFailure: spec.onCellFailure,
    verify: spec.verify,
    plansFolder: `${folders.run}/plans`,
  };
}

export function trialTimeoutSeconds({ trialTimeout }: RunSpec): number {
  return trialTimeout === NO_TIMEOUT ? 0 : toSeconds(trialTimeout);
}

export function planAnswerChecks(
  design: Design,
  cell: Cell,
  finished: RecordedFork[],
  runFolder: string,
): Pick<CellPlan, 'check' | 'agreesWith'> {
  const reference = `${runFolder}/reference/${fingerprint(cell.answerId)}`;
  const isChecked = finished.some(({ result }) =>
    result.cells.some(({ id, answer }) => id === cell.id && answer),
  );
  const check = {
    reference,
    order: design.experiment.cells.indexOf(cell),
    ...(needsPythonDigest(design, cell) && { pythonDigest: true }),
  };
  return {
    check: isChecked ? undefined : check,
    agreesWith: isCompared(design, cell) ? reference : undefined,
  };
}

/** A query that is only timed may well give another answer each time. */
function isCompared({ spec, experiment }: Design, cell: Cell): boolean {
  const isPeer = (other: Cell) => other !== cell && other.answerId === cell.answerId;
  return spec.baseline !== undefined || experiment.cells.some(isPeer);
}

function needsPythonDigest({ snapshot }: Design, cell: Cell): boolean {
  const { results = [] } = snapshot.baseline?.answers?.find(({ id }) => id === cell.answerId) ?? {};
  return results.some(
    ({ rows, hash }) => rows > MAX_PYTHON_HASHED_ROWS && !hash.startsWith(JVM_HASH_PREFIX),
  );
}

function cellPlan(
  cell: Cell,
  folders: Folders,
  checks: Pick<CellPlan, 'check' | 'agreesWith' | 'failure'>,
): CellPlan | undefined {
  const { id, query, form, tables, format, layout, cache, join, conf, params } = cell;
  if ('notApplicable' in form || form.api === 'submit') return undefined;
  const { sink, hintDatasets = [] } = query;
  return {
    id,
    code: folders.code[cell.code] ?? '',
    form,
    tables,
    results: resultsOf(query),
    params,
    conf,
    format,
    layout,
    cache,
    join,
    sink,
    hintDatasets,
    ...checks,
  };
}

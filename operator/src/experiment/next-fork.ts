/**
 * Which fork comes next, or why none does. It follows from the design and the finished forks alone,
 * so an operator that dies in mid-run decides the same again, and local mode decides the same too.
 */
import { MAX_FORKS, MIN_FORKS, type RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus } from '../api/measurements.ts';
import { LatestValues } from '../util/memo.ts';
import { sum } from '../util/sum.ts';
import { toSeconds } from '../util/units.ts';
import { judge, type Question } from './analysis/judge.ts';
import { summarise } from './analysis/summary.ts';
import type { Cell, Design, Experiment } from './design/cell.ts';
import { MAX_APPLICATIONS } from './design/check-run.ts';
import type { Round } from './design/effort.ts';
import { type Slot, slotsOf, unitsOf } from './design/order.ts';
import type { CrashedCell, RecordedFork } from './forks.ts';

/** Cells nearer than this need many trials to tell apart. */
const CLOSE_RATIO = 1.4;

type Stop = Exclude<NonNullable<RunStatus['stopped']>, 'Interrupted'>;

interface PlannedRound extends Round {
  /** A guess, unless the spec gives `forks`. */
  roundsInAll: number;
}

export interface DueFork {
  slot: Slot;
  round: PlannedRound;
  crashedCells?: CrashedCell[];
  stopped?: undefined;
}

export type NextFork = DueFork | { stopped: Stop; slot?: undefined };

/** `fork2`, and `fork2x1` for the same without its first crashed cell. */
export function forkName({ slot, crashedCells = [] }: DueFork): string {
  return `fork${slot.number}${crashedCells.length > 0 ? `x${crashedCells.length}` : ''}`;
}

/** A reconciler asks again on every pass, and judging a round takes all the samples before it. */
const plans = new LatestValues<PlannedRound | Stop>();

export function nextFork(design: Design, finished: RecordedFork[]): NextFork {
  const latest = finished.at(-1)?.round ?? 1;
  for (let number = latest; ; number++) {
    const before = finished.filter(({ round }) => round < number);
    const results = before.map(({ result }) => result);
    const round = plans.get(
      results.at(-1) ?? design.experiment,
      [design.experiment, design.snapshot, number, ...results],
      () => planRound(design, number, before),
    );
    if (typeof round === 'string') return { stopped: round };
    const slot = round.slots[finished.length - before.length];
    if (slot) return { slot, round };
  }
}

function planRound(design: Design, number: number, before: RecordedFork[]): PlannedRound | Stop {
  const { spec, experiment } = design;
  const summary = summarise(experiment, before, {});
  const usable = worthRacing(design, usableCells(experiment, before), summary.cells);
  const { open } = judge(design, summary, before);
  const close = new Set(
    usable
      .filter(({ id }) => open.some((question) => question.cell === id && isClose(question)))
      .map(({ query }) => query.name),
  );
  if (spec.forks !== undefined) {
    const slots = number > spec.forks ? [] : slotsOf(design, number, new Set(usable));
    return slots.length > 0 ? { slots, close, roundsInAll: spec.forks } : 'Fixed';
  }
  const wanted = number <= MIN_FORKS ? usable : concerned(design, usable, open);
  const slots = slotsOf(design, number, new Set(wanted));
  if (slots.length === 0) return 'Decided';
  if (number <= MIN_FORKS) return { slots, close, roundsInAll: MIN_FORKS };

  const most = Math.min(MAX_FORKS, Math.floor(MAX_APPLICATIONS / unitsOf(experiment).length));
  if (number > most) return 'MaxForks';
  const secondsLeft = toSeconds(spec.budget) - sum(before.map(({ outcome }) => outcome.seconds));
  const affordable = Math.floor(secondsLeft / roundSeconds(before, wanted));
  if (!(affordable >= 1)) return 'Budget';
  const needed = Math.max(number, ...open.map(({ forksNeeded = number }) => forksNeeded));
  return { slots, close, roundsInAll: Math.min(needed, number - 1 + affordable, most) };
}

function isClose({ ratio }: Question): boolean {
  return Math.max(ratio, 1 / ratio) < CLOSE_RATIO;
}

/** A cell that one fork could not measure is left out of later rounds, as is a query with a mismatch. */
function usableCells({ cells }: Experiment, forks: RecordedFork[]): Cell[] {
  const samples = forks.flatMap(({ result }) => result.cells);
  const lost = new Set(samples.filter(({ outcome }) => outcome !== 'Measured').map(({ id }) => id));
  const wrong = new Set(
    forks.flatMap(({ result }) => result.mismatches ?? []).map(({ cell }) => cell),
  );
  const disputed = new Set(cells.filter(({ id }) => wrong.has(id)).map(({ answerId }) => answerId));
  return cells.filter(
    ({ id, form, answerId }) =>
      !('notApplicable' in form) && !lost.has(id) && !disputed.has(answerId),
  );
}

/** Leaves out a job that ran just as another did, and that other one too if it has no rival left. */
function worthRacing({ spec }: Design, usable: Cell[], cells: CellStatus[]): Cell[] {
  const redundant = new Set(cells.filter(({ sameAs }) => sameAs).map(({ id }) => id));
  const originals = new Set(cells.map(({ sameAs }) => sameAs));
  const distinct = usable.filter(({ id }) => !redundant.has(id));
  const hasRival = (cell: Cell) =>
    spec.baseline !== undefined ||
    distinct.some((other) => other !== cell && other.query === cell.query);
  return distinct.filter((cell) => !originals.has(cell.id) || hasRival(cell));
}

/**
 * The cells of the open questions. Cells warm the JVM for each other, so forks that are held against
 * each other keep the same company: a cell stays on every setup or on none, and with a baseline all stay.
 */
function concerned({ spec, experiment }: Design, usable: Cell[], open: Question[]): Cell[] {
  if (spec.baseline && open.length > 0) return usable;
  const ids = new Set(open.flatMap(({ cell, referenceCell }) => [cell, referenceCell]));
  const own = usable.filter(({ id }) => ids.has(id));
  if (experiment.forkPer === 'cell') return own;
  const work = ({ query, axes: { workers, setup, ...axes } }: Cell) =>
    JSON.stringify([query.name, axes]);
  const wanted = new Set(own.map(work));
  return usable.filter((cell) => wanted.has(work(cell)));
}

/** What the latest round would have taken with only these cells. */
export function roundSeconds(forks: RecordedFork[], cells: { id: string }[]): number {
  const ids = new Set(cells.map(({ id }) => id));
  const latest = forks.filter(({ round }) => round === forks.at(-1)?.round);
  return sum(
    latest.map(({ outcome, result }) => {
      const others = result.cells.filter(({ id }) => !ids.has(id));
      if (others.length === result.cells.length) return 0;
      const saved = sum(others.flatMap(({ warmups, trials }) => [...warmups, ...trials]));
      return Math.max(1, outcome.seconds - result.verifySeconds - saved);
    }),
  );
}

/**
 * How many trials a fork gives the cells of one query. Counts that the spec gives are kept to. For
 * the others the runner gets an allowance of time, since only it learns what a trial takes.
 */
import type { CellGroup } from '../../api/fork-plan.ts';
import { sum } from '../../util/sum.ts';
import { toSeconds } from '../../util/units.ts';
import type { RecordedFork } from '../forks.ts';
import { median } from '../stats/descriptive.ts';
import type { Design } from './cell.ts';
import type { Slot } from './order.ts';

export type Effort = Omit<CellGroup, 'cells'>;
type Counts = Pick<Effort, 'warmups' | 'repetitions'>;

export const MOST_TRIALS: Counts = { warmups: 20, repetitions: 100 };

/** What an application's start is taken to cost. The least stands until one has been timed. */
const START_SECONDS = { least: 12, most: 60 };
/** A cell's allowances, as shares of that cost: a fork that is mostly start learns little. */
const SHARES = { warmup: 1 / 8, timed: 1 / 3, timedWhenClose: 2 / 3 };
/** The budget is to last for this many rounds, since fewer give wide intervals whatever the noise. */
const ROUNDS_IN_BUDGET = 6;
/** An allowance counts trials at their fastest, so on the clock they take about this much longer. */
const OVERRUN = 1.5;
/** To match another fork's counts, a cell may take this many times its allowance. */
const STRETCH = 4;

export interface Round {
  slots: Slot[];
  /** The queries with an open question about cells that are hard to tell apart. */
  close: ReadonlySet<string>;
}

export function effortOf(
  design: Design,
  round: Round,
  query: string,
  finished: RecordedFork[],
): Effort {
  const { warmups, repetitions } = design.spec;
  const number = round.slots[0]?.round;
  const start = startSeconds(finished.filter((fork) => fork.round !== number));
  const sameRound = finished.filter((fork) => fork.round === number);
  const like = baselineCounts(design, query) ?? countsOf(design, query, sameRound);
  const timed = round.close.has(query) ? SHARES.timedWhenClose : SHARES.timed;
  const scale = Math.min(start, secondsPerCell(design, round, start) / (SHARES.warmup + timed));
  const allowance = (share: number) => share * scale * (like ? STRETCH : 1);
  const counts = like ?? MOST_TRIALS;
  return {
    warmups: warmups ?? counts.warmups,
    repetitions: repetitions ?? counts.repetitions,
    ...(warmups === undefined && counts.warmups > 1 && { warmupSeconds: allowance(SHARES.warmup) }),
    ...(repetitions === undefined && { timedSeconds: allowance(timed) }),
  };
}

function startSeconds(forks: RecordedFork[]): number {
  const starts = forks.map(({ outcome, result }) => {
    const trials = result.cells.flatMap(({ warmups, trials }) => [...warmups, ...trials]);
    return outcome.seconds - result.verifySeconds - sum(trials);
  });
  const typical = starts.length > 0 ? median(starts) : 0;
  return Math.min(Math.max(typical, START_SECONDS.least), START_SECONDS.most);
}

/** What the budget has for one cell in one round. Starts never take more than half of it. */
function secondsPerCell({ spec }: Design, { slots }: Round, start: number): number {
  const perRound = toSeconds(spec.budget) / (spec.forks ?? ROUNDS_IN_BUDGET);
  const forTrials = Math.max(perRound - start * slots.length, perRound / 2);
  return forTrials / OVERRUN / sum(slots.map(({ cells }) => cells.length));
}

/** Cells of different forks are comparable only when equally warm, so a round's first sets the counts. */
function countsOf(
  { experiment }: Design,
  query: string,
  forks: RecordedFork[],
): Counts | undefined {
  const ids = new Set(
    experiment.cells.filter((cell) => cell.query.name === query).map(({ id }) => id),
  );
  const first = forks
    .map(({ result }) => result.cells.filter(({ id, trials }) => ids.has(id) && trials.length > 0))
    .find((cells) => cells.length > 0);
  return most(
    first?.map(({ warmups, trials }) => ({ warmups: warmups.length, repetitions: trials.length })),
  );
}

/** The same goes for two runs. */
function baselineCounts({ snapshot }: Design, query: string): Counts | undefined {
  return most(
    snapshot.baseline?.cells?.flatMap(({ query: name, warmups, repetitions }) =>
      name === query && warmups !== undefined && repetitions ? { warmups, repetitions } : [],
    ),
  );
}

function most(counts: Counts[] = []): Counts | undefined {
  if (counts.length === 0) return undefined;
  return {
    warmups: Math.max(...counts.map(({ warmups }) => warmups)),
    repetitions: Math.max(...counts.map(({ repetitions }) => repetitions)),
  };
}

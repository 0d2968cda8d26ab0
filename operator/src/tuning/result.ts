/** What a search came to. Its gain is from the confirmation alone: the best of many looks better than it is. */
import type { CellStatus, Reason } from '../api/measurements.ts';
import { fromLogs, rounded } from '../experiment/analysis/figures.ts';
import { mean } from '../experiment/stats/descriptive.ts';
import { meanOf } from '../experiment/stats/estimate.ts';
import { canonicalJson } from '../util/json.ts';
import { sum } from '../util/sum.ts';
import type { Changes } from './knobs.ts';
import type { Search } from './next-race.ts';
import { whyUnchecked } from './profile.ts';
import { cellsAt, faultAt, type FinishedRace, type Objective, scoresOf } from './race.ts';
import { type Eliminated, Standings } from './standings.ts';

const MOST_REASONS = 3;

export interface Confirmation {
  changes: Changes;
  /** Of the total over all queries, to that with the user's settings. */
  ratio: number;
  low: number;
  high: number;
  verdict: 'faster' | 'slower' | 'inconclusive';
  forks: number;
  warmups: number;
  seconds: number;
  referenceSeconds: number;
  reasons: (Reason & { query: string })[];
}

export interface TuningResult {
  /** Empty unless a gain is confirmed. */
  best: Changes;
  confirmation?: Confirmation;
  /** The leader, if its confirmation gave no figure, and why. */
  unconfirmed?: Eliminated;
  /** Why nothing was searched, where no answer could have shown a setting to be wrong. */
  unchecked?: string;
  eliminated: Eliminated[];
  races: number;
  candidates: number;
  seconds: number;
}

export function resultOf({ knobs, objective }: Search, finished: FinishedRace[]): TuningResult {
  const last = finished.at(-1);
  const isConfirmation = last?.purpose === 'confirmation';
  const unconfirmed = isConfirmation ? unconfirmedIn(last) : undefined;
  const confirmation = isConfirmation && !unconfirmed ? confirmationIn(last, objective) : undefined;
  const races = finished.filter(({ purpose }) => purpose === 'search');
  return {
    best: confirmation?.verdict === 'faster' ? confirmation.changes : {},
    confirmation,
    unconfirmed,
    unchecked: whyUnchecked(finished),
    eliminated: new Standings(knobs, finished, objective).eliminated,
    races: races.length,
    candidates: new Set(races.flatMap(({ candidates }) => candidates.slice(1).map(canonicalJson)))
      .size,
    seconds: Math.round(sum(finished.map(({ seconds }) => seconds))),
  };
}

function unconfirmedIn(race: FinishedRace): Eliminated | undefined {
  const cells = [...cellsAt(race, 0), ...cellsAt(race, 1)];
  const whole = cells.filter(({ forkSeconds }) => forkSeconds?.length === race.forks);
  const isWhole = whole.length === 2 * race.queries.length;
  const reason = faultAt(race, 1) ?? (isWhole ? undefined : 'was not timed in every fork');
  return reason === undefined ? undefined : { changes: race.candidates[1] ?? {}, reason };
}

function confirmationIn(race: FinishedRace, objective: Objective): Confirmation {
  const [yours, tuned] = [cellsAt(race, 0), cellsAt(race, 1)];
  const totals = (cells: CellStatus[], by: Objective) =>
    Array.from({ length: race.forks }, (_, fork) =>
      sum(cells.map((cell) => scoresOf(cell, by)[fork] ?? 0)),
    );
  const reference = totals(yours, objective);
  const logRatios = totals(tuned, objective).map((total, fork) =>
    Math.log(total / (reference[fork] ?? 0)),
  );
  const { value: ratio, low = 0, high = Infinity } = fromLogs(meanOf(logRatios));
  const unlessFaster = low > 1 ? 'slower' : 'inconclusive';
  return {
    changes: race.candidates[1] ?? {},
    ratio,
    low,
    high,
    verdict: high < 1 ? 'faster' : unlessFaster,
    forks: race.forks,
    warmups: race.warmups,
    seconds: rounded(mean(totals(tuned, 'time'))),
    referenceSeconds: rounded(mean(totals(yours, 'time'))),
    reasons: reasonsIn(race, tuned),
  };
}

/** Of the queries that gain the most seconds. */
function reasonsIn({ status }: FinishedRace, tuned: CellStatus[]): Confirmation['reasons'] {
  const gains = tuned.flatMap(({ id, query, seconds = 0 }) => {
    const comparison = status.comparisons?.find(({ cell }) => cell === id);
    const { verdict, ratio = 1, reasons = [] } = comparison ?? {};
    const own = reasons
      .filter(({ kind }) => kind !== 'Unexplained')
      .map((reason) => ({ query, ...reason }));
    return verdict === 'faster' ? [{ saved: seconds / ratio - seconds, own }] : [];
  });
  return gains
    .toSorted((a, b) => b.saved - a.saved)
    .flatMap(({ own }) => (gains.length > 1 ? own.slice(0, 1) : own))
    .slice(0, MOST_REASONS);
}

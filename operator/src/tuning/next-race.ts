/** Which race comes next. It follows from the finished ones alone, so a search can go on after a stop. */
import { MIN_FORKS } from '../api/benchmark-run.ts';
import { sum } from '../util/sum.ts';
import type { Changes, Knob } from './knobs.ts';
import { Pace } from './pace.ts';
import { faultAt, type FinishedRace, isRunTime, type Objective, type Race } from './race.ts';
import { Standings, YOURS } from './standings.ts';

export interface Search {
  knobs: Knob[];
  objective: Objective;
  budgetSeconds: number;
  isJob: boolean;
}

const RACES = { least: 7, most: 16 };
const CANDIDATES = { least: 3, usual: 6, most: 8 };
const MOST = { trials: 12, forks: 8 };
const QUERIES_IN_A_FOLD = 3;
/** An application's first trial can take ten times as long as its second. This many queries dilute that. */
const MANY_QUERIES = 8;
/** Shares of the budget: for the confirmation, and what is kept back for a wrong forecast. */
const SHARES = { confirmation: { least: 0.3, mostWithWarmups: 0.5 }, spare: 0.05 };
/** Settings that need an application of their own are dear to try, so only some races have them. */
const SETUPS_EVERY = 3;

export function profileRace(queries: string[], isJob: boolean): Race {
  const warmups = isJob || queries.length >= MANY_QUERIES ? 0 : 1;
  return { purpose: 'profile', candidates: [YOURS], queries, forks: 1, warmups, repetitions: 1 };
}

/** The least that a search needs beyond its profile: one small race, and a confirmation. */
export function leastSeconds(search: Search, finished: FinishedRace[]): number {
  const pace = new Pace(finished, search.isJob);
  const race: Race = {
    ...effortOf(pace, foldOf(pace, 0, 0), search.isJob, 0),
    purpose: 'search',
    candidates: Array<Changes>(CANDIDATES.least).fill(YOURS),
  };
  return pace.secondsOf(race) + pace.secondsOf(confirmationOf(search, pace, YOURS, 0));
}

/** Undefined once the search is over. */
export function nextRace(search: Search, finished: FinishedRace[]): Race | undefined {
  const { knobs, objective, budgetSeconds, isJob } = search;
  const last = finished.at(-1);
  // Only one that is out gives way to the next best. Trying until one wins would be cheating.
  if (last?.purpose === 'confirmation' && !faultAt(last, 1)) return undefined;
  const [pace, standings] = [new Pace(finished, isJob), new Standings(knobs, finished, objective)];
  const left = budgetSeconds * (1 - SHARES.spare) - sum(finished.map(({ seconds }) => seconds));
  const leader = standings.leader();
  const confirmation = (seconds: number) => confirmationOf(search, pace, leader ?? YOURS, seconds);
  const reserve = Math.max(
    pace.secondsOf(confirmation(0)),
    SHARES.confirmation.least * budgetSeconds,
  );
  const number = finished.filter(({ purpose }) => purpose === 'search').length;
  const seconds = { usual: (budgetSeconds - reserve) / (RACES.least + 1), most: left - reserve };
  if (number === 0) seconds.most = Math.max(seconds.most, leastSeconds(search, finished) - reserve);
  const race =
    number < RACES.most ? searchOf(search, pace, standings, { number, ...seconds }) : undefined;
  if (race) return race;
  if (!leader || standings.isBehind(leader)) return undefined;
  const final = confirmation(Math.min(left, 2 * reserve));
  return last?.purpose === 'confirmation' && pace.secondsOf(final) > left ? undefined : final;
}

function searchOf(
  { knobs, isJob }: Search,
  pace: Pace,
  standings: Standings,
  { number, usual, most }: { number: number; usual: number; most: number },
): Race | undefined {
  const seconds = Math.min(usual, most);
  const passSeconds = (seconds - pace.startSeconds) / (CANDIDATES.usual * (isJob ? 1 : 2));
  const queries = foldOf(pace, number, passSeconds);
  const perCandidate = Math.min(seconds / CANDIDATES.most, pace.startSeconds / 2);
  const race: Race = {
    ...effortOf(pace, queries, isJob, perCandidate),
    purpose: 'search',
    candidates: [YOURS],
  };
  const hasSetups =
    number % SETUPS_EVERY === SETUPS_EVERY - 1 || !knobs.some(({ key }) => isRunTime(key, isJob));
  const isAllowed = (changes: Changes) =>
    hasSetups || Object.keys(changes).every((key) => isRunTime(key, isJob));
  for (const changes of standings.challengers(String(number), isAllowed)) {
    const candidates = [...race.candidates, changes];
    const limit = candidates.length <= CANDIDATES.usual ? most : seconds;
    if (candidates.length > CANDIDATES.most || pace.secondsOf({ ...race, candidates }) > limit + 1)
      break;
    race.candidates = candidates;
  }
  // The leader alone is no race, unless nothing has been raced yet.
  return race.candidates.length >= (standings.leader() ? CANDIDATES.least : 2) ? race : undefined;
}

/** Some of a suite's queries stand for it, in turns. Each fold has long and short ones. */
function foldOf(pace: Pace, number: number, passSeconds: number): string[] {
  const { queries } = pace;
  const wanted = Math.ceil(pace.passSeconds(queries) / Math.max(passSeconds, 0));
  const folds = Math.max(1, Math.min(wanted, Math.floor(queries.length / QUERIES_IN_A_FOLD)));
  return queries.filter((_, at) => at % folds === number % folds);
}

/** As many trials as a candidate can have in these seconds. */
function effortOf(pace: Pace, queries: string[], isJob: boolean, seconds: number) {
  const trials = Math.min(
    Math.max(2, Math.floor(seconds / pace.passSeconds(queries))),
    MOST.trials,
  );
  const warmups = isJob ? 0 : Math.ceil(trials / 3);
  const repetitions = isJob ? 1 : trials - warmups;
  return { queries, forks: 1, warmups, repetitions, cutOffSeconds: pace.cutOffSeconds(queries) };
}

/** Its size is fixed before it starts, so that its one look has the whole 5%. */
function confirmationOf(search: Search, pace: Pace, leader: Changes, seconds: number): Race {
  const perCandidate = Math.min((seconds / MOST.forks - pace.startSeconds) / 2, pace.startSeconds);
  const warm: Race = {
    ...effortOf(pace, pace.queries, search.isJob, perCandidate),
    purpose: 'confirmation',
    candidates: [YOURS, leader],
  };
  // Without warm-ups, chance decides which side pays for a query's first execution: noise, not bias.
  const isTooDear =
    pace.queries.length >= MANY_QUERIES &&
    MIN_FORKS * pace.secondsOf(warm) > SHARES.confirmation.mostWithWarmups * search.budgetSeconds;
  const one = isTooDear ? { ...warm, warmups: 0, repetitions: 1 } : warm;
  const forks = Math.floor(seconds / pace.secondsOf(one));
  return { ...one, forks: Math.min(Math.max(forks, MIN_FORKS), MOST.forks) };
}

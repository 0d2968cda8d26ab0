/** What the races have shown: who is out, who leads, and who is worth a try. */
import { mean } from '../experiment/stats/descriptive.ts';
import { shuffled } from '../experiment/stats/shuffle.ts';
import { canonicalJson } from '../util/json.ts';
import { sum } from '../util/sum.ts';
import type { Changes, Knob } from './knobs.ts';
import { cellsAt, faultAt, type FinishedRace, type Objective, scoresOf } from './race.ts';
import { Surrogate } from './surrogate.ts';

export const YOURS: Changes = {};

/** A change has to gain this much to be worth its line. */
const PRICE_OF_A_CHANGE = 0.007;
/** Past this a loser is simply a loser. Its whole distance would drown the differences that matter. */
const FAR_BEHIND = Math.log(2);
/** In deviations: how far a candidate gets the benefit of the doubt. */
const OPTIMISM = 2;
/** Of a log score: what no count of trials removes, and what one trial adds. */
const NOISE = { usual: 0.04, trial: 0.07 };
const MOST_CANDIDATES = 1500;

export interface Eliminated {
  changes: Changes;
  reason: string;
}

const pairsOf = (changes: Changes) => Object.entries(changes).map((pair) => pair.join('='));

export class Standings {
  readonly eliminated: Eliminated[] = [];
  /** Those that have finished a race. */
  readonly raced: Changes[] = [];
  /** The values of those that were in a race without a fault, even if another's cut it short. */
  readonly #cleared = new Set<string>();
  /** Those that took twice as long as the best of their race. */
  readonly #farBehind = new Set<string>();
  readonly #knobs: Knob[];
  readonly #surrogate: Surrogate;
  #timedRaces = 0;

  constructor(knobs: Knob[], races: FinishedRace[], objective: Objective) {
    this.#knobs = knobs;
    this.#surrogate = new Surrogate(knobs);
    for (const [number, race] of races.entries()) this.#learn(race, number, objective);
  }

  /** The best of those that were raced, without the changes that add nothing. */
  leader(isAllowed: (changes: Changes) => boolean = () => true): Changes | undefined {
    const pool = this.#open(this.raced.flatMap(withFewerChanges)).filter(isAllowed);
    return least(
      pool,
      (changes) => this.#surrogate.against(changes, YOURS).mean + priceOf(changes),
    );
  }

  /** Whether the races leave it no real chance against the user's settings. */
  isBehind(changes: Changes): boolean {
    // A race may be a trial or two in a JVM that still warms up, where equals lie far apart.
    if (this.#timedRaces < 2 && !this.#farBehind.has(canonicalJson(changes))) return false;
    const { mean: expected, deviation } = this.#surrogate.against(changes, YOURS);
    return expected - OPTIMISM * deviation > 0;
  }

  /** The most promising first. Each is chosen as if those before it had been raced. */
  *challengers(seed: string, isAllowed: (changes: Changes) => boolean): Generator<Changes> {
    const plan = (changes: Changes) => this.#surrogate.observe(changes, -1, NOISE.usual);
    const hunches = this.#knobs.flatMap(({ key, hunch, yours }) =>
      hunch && hunch !== yours ? [[key, hunch] as const] : [],
    );
    const leader = this.leader(isAllowed) ?? this.#open([Object.fromEntries(hunches)])[0];
    const best = leader && this.#surrogate.against(leader, YOURS).mean <= 0 ? leader : YOURS;
    const all = this.#open([
      ...(leader ? [leader] : []),
      ...this.#around(best),
      ...this.#grid(seed),
    ]);
    const pool = new Set(all.filter(isAllowed));
    const hope = (changes: Changes) => {
      const { mean: expected, deviation } = this.#surrogate.against(changes, best);
      return expected - OPTIMISM * deviation + priceOf(changes) - priceOf(best);
    };
    plan(YOURS);
    for (let next = leader ?? least([...pool], hope); next; next = least([...pool], hope)) {
      if (next !== leader && hope(next) > -PRICE_OF_A_CHANGE) return;
      yield next;
      plan(next);
      pool.delete(next);
    }
  }

  #learn(race: FinishedRace, number: number, objective: Objective): void {
    const entries = race.candidates.map((changes, at) => ({
      changes,
      fault: faultAt(race, at),
      cells: cellsAt(race, at),
    }));
    for (const { changes, fault } of entries)
      if (fault) this.eliminated.push({ changes, reason: fault });
    const sound = entries.filter(({ fault }) => !fault);
    for (const pair of sound.flatMap(({ changes }) => pairsOf(changes))) this.#cleared.add(pair);
    // A mismatch ends its query for all.
    const queries = race.queries.filter((name) =>
      sound.every(({ cells }) => cells.some(({ query, outcome }) => query === name && outcome)),
    );
    if (race.purpose === 'profile' || queries.length === 0 || sound.length === 0) return;
    this.#timedRaces += 1;
    const logScore = ({ cells }: (typeof entries)[number]) => {
      const shared = cells.filter(({ query }) => queries.includes(query));
      return Math.log(sum(shared.map((cell) => mean(scoresOf(cell, objective)))));
    };
    const best = Math.min(...sound.map(logScore));
    for (const entry of entries) {
      if (!entry.fault) this.raced.push(entry.changes);
      const behind = entry.fault ? FAR_BEHIND : logScore(entry) - best;
      if (behind >= FAR_BEHIND) this.#farBehind.add(canonicalJson(entry.changes));
      if (!entry.fault || entry.cells.some(({ outcome }) => outcome === 'TimedOut'))
        this.#surrogate.observe(entry.changes, number, noiseOf(race), Math.min(behind, FAR_BEHIND));
    }
  }

  /**
   * Each once, and none that may share the fault of one that is out. The suspects of a fault are the
   * values that no sound candidate has had.
   */
  #open(candidates: Changes[]): Changes[] {
    const faults = this.eliminated.map(({ changes }) => {
      const suspects = pairsOf(changes).filter((pair) => !this.#cleared.has(pair));
      return suspects.length > 0 ? suspects : pairsOf(changes);
    });
    const byText = Map.groupBy(candidates, canonicalJson);
    return [...byText.values()].flatMap(([changes = YOURS]) => {
      const own = pairsOf(changes);
      const isSuspect = faults.some(
        (fault) => fault.length > 0 && fault.every((pair) => own.includes(pair)),
      );
      return own.length === 0 || isSuspect ? [] : [changes];
    });
  }

  #around(changes: Changes): Changes[] {
    return this.#knobs.flatMap((knob) => knob.values.map((value) => turned(changes, knob, value)));
  }

  /** Every combination, or a sample where they are too many. */
  #grid(seed: string): Changes[] {
    let grid = [YOURS];
    for (const knob of this.#knobs) {
      grid = grid.flatMap((changes) => knob.values.map((value) => turned(changes, knob, value)));
      if (grid.length > MOST_CANDIDATES) grid = shuffled(grid, seed).slice(0, MOST_CANDIDATES);
    }
    return grid;
  }
}

function turned(changes: Changes, { key, yours }: Knob, value: string): Changes {
  const { [key]: old, ...others } = changes;
  return value === yours ? others : { ...others, [key]: value };
}

function withFewerChanges(changes: Changes): Changes[] {
  const subsets: Changes[] = [{}];
  for (const [key, value] of Object.entries(changes))
    subsets.push(...subsets.map((subset) => ({ ...subset, [key]: value })));
  return subsets;
}

function noiseOf({ forks, repetitions, queries }: FinishedRace): number {
  return Math.hypot(NOISE.usual, NOISE.trial / Math.sqrt(forks * repetitions * queries.length));
}

function priceOf(changes: Changes): number {
  return PRICE_OF_A_CHANGE * Object.keys(changes).length;
}

function least<T>(items: T[], valueOf: (item: T) => number): T | undefined {
  const values = items.map(valueOf);
  return items[values.indexOf(Math.min(...values))];
}

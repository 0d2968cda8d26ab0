/** What a race will take, by what the earlier ones took. */
import { median } from '../experiment/stats/descriptive.ts';
import { sum } from '../util/sum.ts';
import { cellsAt, type FinishedRace, needsSetups, type Race } from './race.ts';

const CUT_OFF = { factor: 3, leastSeconds: 10 };

export class Pace {
  readonly #isJob: boolean;
  /** Of one trial, by query: in the profile, and lately. */
  readonly #profiled = new Map<string, number>();
  readonly #latest = new Map<string, number>();
  /** All that an application takes besides its trials. */
  readonly startSeconds: number = 0;

  constructor(races: FinishedRace[], isJob: boolean) {
    this.#isJob = isJob;
    for (const race of races) {
      const timed = (race.status.cells ?? []).filter(({ seconds }) => seconds);
      for (const { query, seconds } of cellsAt(race, 0)) {
        if (!seconds) continue;
        const times = timed.flatMap((cell) => (cell.query === query ? (cell.seconds ?? []) : []));
        this.#latest.set(query, median(times));
        if (race.purpose === 'profile') this.#profiled.set(query, seconds);
      }
      const trials =
        sum(timed.map(({ seconds = 0 }) => seconds)) *
        race.forks *
        (race.warmups + race.repetitions);
      if (timed.length === race.candidates.length * race.queries.length)
        this.startSeconds = Math.max(0, race.seconds - trials) / this.#applications(race);
    }
  }

  /** The longest first. */
  get queries(): string[] {
    return [...this.#profiled].sort(([, a], [, b]) => b - a).map(([query]) => query);
  }

  passSeconds(queries: string[]): number {
    return sum(queries.map((query) => this.#latest.get(query) ?? 0));
  }

  secondsOf(race: Race): number {
    const passes = race.forks * race.candidates.length * (race.warmups + race.repetitions);
    return this.#applications(race) * this.startSeconds + passes * this.passSeconds(race.queries);
  }

  /** With room for an application's first trial, which still pays for some of its start. */
  cutOffSeconds(queries: string[]): number {
    const longest = Math.max(...queries.map((query) => this.#profiled.get(query) ?? 0));
    return Math.ceil(Math.max(CUT_OFF.leastSeconds, CUT_OFF.factor * longest + this.startSeconds));
  }

  #applications({ forks, candidates, queries }: Race): number {
    if (this.#isJob) return forks * candidates.length * queries.length;
    return forks * (needsSetups(candidates, false) ? candidates.length : 1);
  }
}

/**
 * What the races so far say of any candidate, raced or not: a Gaussian process over the log of its
 * score. Each race has a level of its own, so only the differences within one count.
 */
import { sum } from '../util/sum.ts';
import type { Changes, Knob } from './knobs.ts';

/** Standard deviations, in logs: of one knob's effect, of what knobs do together, and of a race's level. */
const SPREAD = { knob: 0.1, together: 0.1, level: 1 };
/** How alike two neighbours among a knob's ordered values are. */
const NEIGHBOURS = 0.7;

type Point = number[];

interface Observation {
  point: Point;
  race: number;
  /** Its row of the covariance's Cholesky factor. */
  row: number[];
}

export interface Belief {
  mean: number;
  deviation: number;
}

const dot = (a: number[], b: number[]) =>
  a.reduce((total, each, at) => total + each * (b[at] ?? 0), 0);

export class Surrogate {
  readonly #knobs: Knob[];
  readonly #observations: Observation[] = [];
  /** How far each score was from what the earlier ones foretold, in deviations. */
  readonly #surprises: number[] = [];
  readonly #projections = new Map<Changes, { point: Point; solved: number[] }>();

  constructor(knobs: Knob[]) {
    this.#knobs = knobs;
  }

  /** Without a score it is only planned, which narrows what is known and moves no mean. */
  observe(candidate: Changes, race: number, noise: number, logScore?: number): void {
    const point = this.#pointOf(candidate);
    const level = SPREAD.level ** 2;
    const row = this.#solve(
      [],
      (other) => this.#covariance(point, other.point) + (other.race === race ? level : 0),
    );
    const spread = Math.sqrt(this.#covariance(point, point) + level + noise ** 2 - dot(row, row));
    this.#surprises.push(
      logScore === undefined ? 0 : (logScore - dot(row, this.#surprises)) / spread,
    );
    this.#observations.push({ point, race, row: [...row, spread] });
  }

  /** Of the log of the candidate's score over the other's. */
  against(candidate: Changes, other: Changes): Belief {
    const [a, b] = [this.#project(candidate), this.#project(other)];
    const gap = a.solved.map((each, at) => each - (b.solved[at] ?? 0));
    const prior = 2 * (this.#covariance(a.point, a.point) - this.#covariance(a.point, b.point));
    return {
      mean: dot(gap, this.#surprises),
      deviation: Math.sqrt(Math.max(0, prior - dot(gap, gap))),
    };
  }

  #pointOf(candidate: Changes): Point {
    return this.#knobs.map(({ key, values, yours }) => values.indexOf(candidate[key] ?? yours));
  }

  #project(candidate: Changes): { point: Point; solved: number[] } {
    const known = this.#projections.get(candidate) ?? {
      point: this.#pointOf(candidate),
      solved: [],
    };
    this.#projections.set(candidate, known);
    this.#solve(known.solved, ({ point }) => this.#covariance(known.point, point));
    return known;
  }

  /** Forward substitution, from where `solved` has got to. */
  #solve(solved: number[], covarianceWith: (observation: Observation) => number): number[] {
    for (const observation of this.#observations.slice(solved.length)) {
      const { row } = observation;
      solved.push((covarianceWith(observation) - dot(solved, row)) / (row.at(-1) ?? 1));
    }
    return solved;
  }

  #covariance(a: Point, b: Point): number {
    const likenesses = this.#knobs.map(({ isOrdered }, at) => {
      const steps = Math.abs((a[at] ?? 0) - (b[at] ?? 0));
      return isOrdered ? NEIGHBOURS ** (steps ** 2) : Number(steps === 0);
    });
    const together = likenesses.reduce((product, each) => (product * (1 + each)) / 2, 1);
    return SPREAD.knob ** 2 * sum(likenesses) + SPREAD.together ** 2 * together;
  }
}

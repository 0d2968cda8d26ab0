/** A made-up workload whose true time under every combination of settings is known. */
import type { Changes, Knob } from '../../operator/src/tuning/knobs.ts';
import { sum } from '../../operator/src/util/sum.ts';
import { normals } from '../normals.ts';

export interface Kind {
  queries: number;
  /** Of a typical query with the user's settings, and of an application's start. */
  seconds: number;
  startSeconds: number;
  isJob: boolean;
  /** 0 where no setting matters. */
  sensitivity: number;
}

/** Standard deviations of log time, about as on a quiet machine. */
export const NOISE = { fork: 0.05, cellInFork: 0.03, trial: 0.06 };

/** A query's first execution in an application, over its second, as in the suite derived from TPC-H. */
export const COLD = 1.3;

export const KINDS = {
  suite: { queries: 22, seconds: 2.5, startSeconds: 20, isJob: false, sensitivity: 1 },
  query: { queries: 1, seconds: 4, startSeconds: 15, isJob: false, sensitivity: 1 },
  job: { queries: 1, seconds: 25, startSeconds: 3, isJob: true, sensitivity: 1 },
} satisfies Record<string, Kind>;

/** None has a hunch, so the search has no knowledge that its rivals lack. */
export const KNOBS: Knob[] = [4, 3, 3, 2, 2, 2].map((size, at) => ({
  key: `spark.sql.knob${at}`,
  values: Array.from({ length: size }, (_, value) => String(value)),
  yours: String(at % size),
  isOrdered: size > 2,
}));

export const GRID = KNOBS.reduce<Changes[]>(
  (some, { key, values }) =>
    some.flatMap((changes) => values.map((value) => ({ ...changes, [key]: value }))),
  [{}],
);

export class World {
  readonly kind: Kind;
  readonly normal: () => number;
  readonly queries: Map<string, (changes: Changes) => number>;

  constructor(kind: Kind, seed: string) {
    this.kind = kind;
    this.normal = normals(seed);
    const shared = this.#effects(0.09);
    this.queries = new Map(
      Array.from({ length: kind.queries }, (_, at) => {
        const [seconds, own] = [kind.seconds * Math.exp(0.6 * this.normal()), this.#effects(0.05)];
        const effect = (changes: Changes) => shared(changes) + own(changes);
        const yours = effect({});
        return [`q${at}`, (changes: Changes) => seconds * Math.exp(effect(changes) - yours)];
      }),
    );
  }

  total(changes: Changes): number {
    return sum([...this.queries.values()].map((secondsOf) => secondsOf(changes)));
  }

  /** Each knob has a best value and a weight, and each two neighbours interact. */
  #effects(scale: number): (changes: Changes) => number {
    const draw = () => scale * this.kind.sensitivity * this.normal();
    const terms = KNOBS.map(({ values }) => ({
      weight: 2 * Math.abs(draw()),
      best: Math.min(1, Math.max(0, 0.5 + this.normal() / 2)),
      joint: draw() / 2,
      steps: values.length - 1,
    }));
    return (changes) => {
      const places = KNOBS.map(
        ({ key, yours }, at) => Number(changes[key] ?? yours) / (terms[at]?.steps ?? 1),
      );
      return sum(
        terms.map(({ weight, best, joint }, at) => {
          const [place = 0, next = 0] = [places[at], places[(at + 1) % places.length]];
          return weight * Math.abs(place - best) ** 1.5 + joint * (2 * place - 1) * (2 * next - 1);
        }),
      );
    };
  }
}

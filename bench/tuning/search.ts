/** `tune`'s own search, with runs that a made-up world answers. */
import type { CellStatus } from '../../operator/src/api/measurements.ts';
import { balanced } from '../../operator/src/experiment/design/order.ts';
import { median } from '../../operator/src/experiment/stats/descriptive.ts';
import type { Changes } from '../../operator/src/tuning/knobs.ts';
import { nextRace, profileRace, type Search } from '../../operator/src/tuning/next-race.ts';
import { type FinishedRace, nameAt, type Race } from '../../operator/src/tuning/race.ts';
import { type TuningResult, resultOf } from '../../operator/src/tuning/result.ts';
import { sum } from '../../operator/src/util/sum.ts';
import { COLD, KNOBS, NOISE, type World } from './world.ts';

function held(race: Race, { kind, normal, queries }: World): FinishedRace {
  const { forks, warmups, repetitions, candidates } = race;
  const noise = (deviation: number) => Math.exp(deviation * normal());
  const levels = Array.from({ length: forks }, () => noise(NOISE.fork));
  const noiseOfCell = () =>
    median(Array.from({ length: repetitions }, () => noise(NOISE.trial))) * noise(NOISE.cellInFork);
  const seed = warmups === 0 && !kind.isJob ? String(normal()) : undefined;
  // Without a warm-up, the candidate that a run puts first has the query's slow first execution.
  const isCold = (query: string, changes: Changes, round: number) =>
    seed && balanced(candidates, `${seed}/${Math.ceil(round / 2)}/${query}`, round)[0] === changes;
  const cells = race.queries.flatMap((query) =>
    candidates.map((changes, at): CellStatus => {
      const truth = queries.get(query)?.(changes) ?? NaN;
      const forkSeconds = levels.map(
        (level, fork) =>
          truth * level * noiseOfCell() * (isCold(query, changes, fork + 1) ? COLD : 1),
      );
      const settings = nameAt(race, at);
      return {
        id: `${query}/${settings}`,
        query,
        axes: { settings },
        outcome: 'Measured',
        forkSeconds,
        seconds: median(forkSeconds),
      };
    }),
  );
  const trials =
    sum(cells.flatMap(({ forkSeconds = [] }) => forkSeconds)) * (warmups + repetitions);
  const starts = forks * (kind.isJob ? cells.length : 1);
  return { ...race, seconds: trials + starts * kind.startSeconds, status: { cells } };
}

/** `spoil` may change what a run found. */
export function searched(
  world: World,
  budgetSeconds: number,
  spoil = (race: FinishedRace) => race,
): TuningResult & { finished: FinishedRace[]; pick: Changes } {
  const search: Search = {
    knobs: KNOBS,
    objective: 'time',
    budgetSeconds,
    isJob: world.kind.isJob,
  };
  const finished = [held(profileRace([...world.queries.keys()], search.isJob), world)];
  for (let race = nextRace(search, finished); race; race = nextRace(search, finished))
    finished.push(spoil(held(race, world)));
  const result = resultOf(search, finished);
  return { ...result, finished, pick: result.confirmation?.changes ?? {} };
}

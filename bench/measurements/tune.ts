/** `tune` against a full grid, Optuna and chance, on made-up workloads whose truth is known. */
import { join } from 'node:path';
import { z } from 'zod';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { virtualEnvironment } from '../../operator/src/toolchain/python.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { sum } from '../../operator/src/util/sum.ts';
import { type Line, ratioLine, worstLine } from '../line.ts';
import type { Measurement } from '../measurement.ts';
import { searched } from '../tuning/search.ts';
import { GRID, type Kind, KINDS, KNOBS, NOISE, World } from '../tuning/world.ts';

const BUDGET_SECONDS = 1800;
/** For each round of the others. */
const IDLE_SEARCHES = 4;

const picksSchema = z.record(z.enum(['tpe', 'random']), z.array(z.int()));
const optuna = () => virtualEnvironment('optuna', ['optuna==5.0.0']);

async function linesOf(name: string, kind: Kind, rounds: number): Promise<Line[]> {
  const worlds = Array.from({ length: rounds }, (_, seed) => new World(kind, `${name} ${seed}`));
  const tables = worlds.map((world) => GRID.map((changes) => world.total(changes)));
  const passes = kind.isJob ? 1 : 2;
  const noise = Math.hypot(
    NOISE.fork,
    Math.hypot(NOISE.cellInFork, NOISE.trial) / Math.sqrt(kind.queries),
  );
  const sizes = KNOBS.map(({ values }) => values.length);
  const orders = tables.map((totals) => ({
    totals,
    sizes,
    passes,
    noise,
    start: kind.startSeconds,
    budget: BUDGET_SECONDS,
  }));
  const script = join(checkout, 'bench/baselines/optuna_search.py');
  const picks = picksSchema.parse(
    JSON.parse(await capture([await optuna(), script], { stdin: JSON.stringify(orders) })),
  );
  const timesOf = (places: number[]) => places.map((place, at) => tables[at]?.[place] ?? NaN);
  // What it advises, which is the user's own settings where it confirms nothing.
  const tuned = (budgets: number[]) =>
    worlds.map((world, at) => world.total(searched(world, budgets[at] ?? BUDGET_SECONDS).best));
  const ours = tuned([]);
  // One fork for each combination, and no start counted.
  const quarters = tables.map((totals) => (sum(totals) * passes) / 4);
  const best = tables.map((totals) => Math.min(...totals));
  const idle = Array.from({ length: IDLE_SEARCHES * rounds }, (_, seed) =>
    searched(new World({ ...kind, sensitivity: 0 }, `idle ${name} ${seed}`), BUDGET_SECONDS),
  );
  const claims = idle.filter(({ confirmation }) => confirmation?.verdict === 'faster');
  return [
    ratioLine(
      `${name}: tuned time over the grid's best, in a quarter of its time`,
      tuned(quarters),
      best,
      { atMost: 1.05 },
    ),
    ratioLine(`${name}: tuned time over TPE's, in 30 minutes each`, ours, timesOf(picks.tpe), {
      atMost: 1,
    }),
    ratioLine(`${name}: the same over random search's`, ours, timesOf(picks.random), { atMost: 1 }),
    worstLine(
      `${name}: percent of searches that claim a gain where none is`,
      [(100 * claims.length) / idle.length],
      { atMost: 5 },
    ),
  ];
}

export const tune: Measurement = {
  needsCluster: false,
  rounds: 50,
  fetchTools: optuna,
  async run(rounds) {
    const lines: Line[] = [];
    for (const [name, kind] of Object.entries(KINDS))
      lines.push(...(await linesOf(name, kind, rounds)));
    return lines;
  },
};

import { normals } from '../../../../../bench/normals.ts';
import type { CellSamples } from '../../../../../operator/src/api/report.ts';
import type { FinishedFork } from '../../../../../operator/src/experiment/analysis/samples.ts';
import type { Cell, Experiment } from '../../../../../operator/src/experiment/design/cell.ts';
import { shuffled } from '../../../../../operator/src/experiment/stats/shuffle.ts';
import { forkOf } from './experiment.ts';

/** Standard deviations of log time: shared by a fork, of one cell in one fork, of one trial. */
const NOISE = { fork: 0.05, cellInFork: 0.05, trial: 0.05 };
const WARMUPS = 2;
const REPETITIONS = 3;

export interface World {
  forks?: number;
  /** How much slower the machine is at the run's end than at its start: 0.1 is 10%. */
  drift?: number;
  /** How much slower each trial of a cell is than the next. */
  warming?: number;
  /** The true time, in the middle of the run. Default: 1 s. */
  seconds?: (cell: Cell) => number;
}

/** Rounds of one fork per setup, with forks and cells shuffled. */
export function simulate(experiment: Experiment, world: World, seed: string): FinishedFork[] {
  const { forks = 5, drift = 0, warming = 0, seconds = () => 1 } = world;
  const normal = normals(seed);
  const trialsInRun = forks * experiment.cells.length * (WARMUPS + REPETITIONS);
  let clock = 0;

  function measure(cell: Cell, forkEffect: number): CellSamples {
    const level = seconds(cell) * Math.exp(forkEffect + NOISE.cellInFork * normal());
    const times = Array.from({ length: WARMUPS + REPETITIONS }, (_, trial) => {
      const machine = (1 + drift) ** ((clock++ + 0.5) / trialsInRun - 0.5);
      return (level * machine * Math.exp(NOISE.trial * normal())) / (1 + warming) ** trial;
    });
    const [warmups, trials] = [times.slice(0, WARMUPS), times.slice(WARMUPS)];
    return { id: cell.id, outcome: 'Measured', warmups, trials };
  }

  function fork(name: string, round: number): FinishedFork {
    const forkEffect = NOISE.fork * normal();
    const cells = experiment.cells.filter(({ setup }) => setup === name);
    const order = shuffled(cells, `${seed}/round-${String(round)}/${name}`);
    return forkOf(
      name,
      round,
      order.map((cell) => measure(cell, forkEffect)),
    );
  }

  return Array.from({ length: forks }, (_, index) => index + 1).flatMap((round) =>
    shuffled(experiment.setups, `${seed}/round-${String(round)}`).map(({ name }) =>
      fork(name, round),
    ),
  );
}

/** How often the analysis of a run with given forks says a thing, over seeded simulated runs. */
import {
  gateOnAxis,
  gateOnBaseline,
} from '../../../../../operator/src/experiment/analysis/gate.ts';
import { summarise } from '../../../../../operator/src/experiment/analysis/summary.ts';
import { warningsOf } from '../../../../../operator/src/experiment/analysis/warnings.ts';
import type { Cell, Experiment } from '../../../../../operator/src/experiment/design/cell.ts';
import { mean } from '../../../../../operator/src/experiment/stats/descriptive.ts';
import { environmentOf, experimentOf, comparisonsOf, measuredOf, ONE_LOOK } from './experiment.ts';
import { simulate, type World } from './simulator.ts';

export interface Study extends World {
  runs: number;
}

/** Cells that differ in `code` share their forks; cells that differ in `workers` do not. */
export type Varied = 'code' | 'workers';

function rate({ runs }: Study, happened: (seed: string) => boolean[]): number {
  const seeds = Array.from({ length: runs }, (_, run) => `run-${String(run)}`);
  return mean(seeds.flatMap((seed) => happened(seed)).map(Number));
}

function analysed(experiment: Experiment, world: World, seed: string) {
  return summarise(experiment, simulate(experiment, world, seed), {});
}

function numbered(count: number, prefix = ''): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${String(index + 1)}`);
}

function covers({ low = NaN, high = NaN }: { low?: number; high?: number }, truth: number) {
  return low <= truth && truth <= high;
}

/** Slows the first query alone, at the second value of the axis. */
function slowed(axis: Varied, factor: number): (cell: Cell) => number {
  return ({ query, axes }) => (query.name === 'q1' && axes[axis] === '2' ? factor : 1);
}

export function coverageOfTimes(study: Study): number {
  const experiment = experimentOf({ code: numbered(2) });
  return rate(study, (seed) =>
    analysed(experiment, study, seed).cells.map((cell) => covers(cell, 1)),
  );
}

function compared(axis: Varied, values: number, world: World) {
  const experiment = experimentOf({ [axis]: numbered(values) }, ['q1']);
  return (seed: string) => comparisonsOf(experiment, simulate(experiment, world, seed));
}

export function coverageOfRatios(axis: Varied, study: Study): number {
  const run = compared(axis, 2, { ...study, seconds: slowed(axis, 1.2) });
  return rate(study, (seed) => run(seed).map((comparison) => covers(comparison, 1.2)));
}

/** Of questions about identical cells, the share that names any winner. */
export function falseWinners(axis: Varied, values: number, study: Study): number {
  const run = compared(axis, values, study);
  return rate(study, (seed) => [run(seed).some(({ verdict }) => verdict !== 'inconclusive')]);
}

export function powerOfOneComparison(axis: Varied, study: Study): number {
  const run = compared(axis, 2, { ...study, seconds: slowed(axis, 1.2) });
  return rate(study, (seed) => run(seed).map(({ verdict }) => verdict === 'slower'));
}

export interface GateStudy extends Study {
  /** How many cells are held against a reference. */
  cells: number;
  /** The true time of one of them, over its reference's. */
  factor: number;
  maxSlowdownPercent: number;
}

export function axisGateFailures(study: GateStudy): number {
  const experiment = experimentOf({ code: numbered(2) }, numbered(study.cells, 'q'));
  const world = { ...study, seconds: slowed('code', study.factor) };
  const gate = { axis: 'code', maxSlowdownPercent: study.maxSlowdownPercent };
  return rate(study, (seed) => [
    gateOnAxis(
      experiment,
      measuredOf(experiment, simulate(experiment, world, seed)),
      gate,
      ONE_LOOK,
    ).gate.outcome === 'failed',
  ]);
}

export function baselineGateFailures(study: GateStudy): number {
  const experiment = experimentOf({ code: ['2'] }, numbered(study.cells, 'q'));
  const world = { ...study, seconds: slowed('code', study.factor) };
  const options = { maxSlowdownPercent: study.maxSlowdownPercent, relativeTolerance: 0 };
  return rate(study, (seed) => {
    const baseline = analysed(experiment, study, `${seed}/baseline`);
    const { gate } = gateOnBaseline(analysed(experiment, world, seed), baseline, options, ONE_LOOK);
    return [gate.outcome === 'failed'];
  });
}

/** The share of runs with a warning of that reason, or with any. */
export function warned(cells: number, study: Study, reason?: string): number {
  const experiment = experimentOf({}, numbered(cells, 'q'));
  return rate(study, (seed) => {
    const forks = simulate(experiment, study, seed);
    const summary = summarise(experiment, forks, {});
    const warnings = warningsOf(
      { experiment, spec: { warmups: 2 } },
      forks,
      summary.cells,
      environmentOf({}),
    );
    return [warnings.some((warning) => reason === undefined || warning.reason === reason)];
  });
}

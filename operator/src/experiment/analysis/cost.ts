/** What cells hold and use, and what that costs. The driver is the same for all, and is left out. */
import type { RunSpec } from '../../api/benchmark-run.ts';
import type { CellStatus } from '../../api/measurements.ts';
import { overheadMi } from '../../api/overhead.ts';
import type { CellSamples } from '../../api/report.ts';
import { toMebibytes } from '../../util/units.ts';
import type { Design, Experiment } from '../design/cell.ts';
import { median } from '../stats/descriptive.ts';
import { rounded } from './figures.ts';
import { type FinishedFork, samplesByCell } from './samples.ts';
import { summarise } from './summary.ts';

const HOUR = 3600;
/** With these prices, a cost equals its core-seconds. */
const NO_PRICES: NonNullable<RunSpec['prices']> = { coreHour: HOUR, gibHour: 0 };
/**
 * A job's executors start and stop at varying times, so sizes within this factor count as equal.
 */
const SAME_SIZE = 1.25;

interface Size {
  cores: number;
  gib: number;
}

/** On average over a trial. */
function sizeOf({ setups }: Experiment, setup: string, { held, trials }: CellSamples): Size {
  if (held && trials[0])
    return { cores: held.coreSeconds / trials[0], gib: held.gibSeconds / trials[0] };
  const spark = setups.find(({ name }) => name === setup)?.spark;
  if (!spark) throw new Error(`a fork ran on ${setup}, which is no setup of its run`);
  const memoryMi = toMebibytes(spark.memory) + overheadMi(spark);
  return { cores: spark.workers * spark.cores, gib: (spark.workers * memoryMi) / 1024 };
}

/** The same forks, with each trial's cost in place of its time. Any statistic of times fits them. */
export function inCost(
  { spec, experiment }: Omit<Design, 'snapshot'>,
  forks: FinishedFork[],
): FinishedFork[] {
  const { coreHour, gibHour } = spec.prices ?? NO_PRICES;
  return forks.map(({ setup, round, result }) => {
    const cells = result.cells.map((samples) => {
      const { cores, gib } = sizeOf(experiment, setup, samples);
      const rate = (cores * coreHour + gib * gibHour) / HOUR;
      return { ...samples, trials: samples.trials.map((seconds) => seconds * rate) };
    });
    return { setup, round, result: { ...result, cells } };
  });
}

export function withResources(
  design: Design,
  cells: CellStatus[],
  forks: FinishedFork[],
): CellStatus[] {
  const { spec, experiment } = design;
  const byCell = samplesByCell(forks);
  const priced = spec.prices && summarise(experiment, inCost(design, forks), {}).cells;
  return cells.map((cell, at) => {
    const { seconds, metrics } = cell;
    if (seconds === undefined) return cell;
    const samples = byCell.get(cell.id) ?? [];
    const sizes = samples.map((each) =>
      sizeOf(experiment, experiment.cells[at]?.setup ?? '', each),
    );
    const held = (part: keyof Size) => rounded(seconds * median(sizes.map((each) => each[part])));
    const memory = samples.flatMap(({ profile }) => profile?.usedGibSeconds ?? []);
    const { seconds: cost, low, high } = priced?.[at] ?? {};
    return {
      ...cell,
      coreSeconds: held('cores'),
      gibSeconds: held('gib'),
      ...(metrics && { usedCoreSeconds: metrics.executorRunSeconds }),
      ...(memory.length > 0 && { usedGibSeconds: rounded(median(memory)) }),
      ...(cost !== undefined && { cost }),
      ...(low !== undefined && { costLow: low, costHigh: high }),
    };
  });
}

/**
 * Cost is compared only between cells of different sizes. Of equal ones, the fastest is the
 * cheapest.
 */
export function differInSize({ cells: planned }: Experiment, cells: CellStatus[]): boolean {
  const margin = planned.some(({ form }) => 'api' in form && form.api === 'submit')
    ? SAME_SIZE
    : 1.01;
  return [...Map.groupBy(cells, ({ query }) => query).values()].some((own) =>
    (['coreSeconds', 'gibSeconds'] as const).some((part) => {
      const sizes = own.flatMap(({ [part]: held, seconds }) =>
        held && seconds ? held / seconds : [],
      );
      return Math.max(...sizes) > margin * Math.min(...sizes);
    }),
  );
}

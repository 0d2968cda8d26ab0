import { PLAIN_LAYOUT } from '../../api/dataset.ts';
import { type CellStatus, type TaskMetrics, taskMetricsSchema } from '../../api/measurements.ts';
import type { CellSamples, Marker } from '../../api/report.ts';
import { sum } from '../../util/sum.ts';
import type { Cell } from '../design/cell.ts';
import { median } from '../stats/descriptive.ts';
import { abridgedList } from './abridge.ts';
import { rounded } from './figures.ts';

/** By dataset name. */
export type CleanMarkers = Record<string, Marker & { kind: 'clean' }>;

const METRICS = taskMetricsSchema.keyof().options;

function typical(values: (number | undefined)[]): number | undefined {
  const present = values.filter((value) => value !== undefined);
  return present.length > 0 ? rounded(median(present)) : undefined;
}

function actionsOf(samples: CellSamples[]): CellStatus['actions'] {
  const actions = samples.flatMap(({ actions }) => actions ?? []);
  if (actions.length === 0) return undefined;
  return [...Map.groupBy(actions, ({ name }) => name)].map(([name, times]) => ({
    name,
    seconds: rounded(median(times.map(({ seconds }) => seconds))),
  }));
}

function metricsOf(samples: CellSamples[]): TaskMetrics | undefined {
  const reported = samples.flatMap(({ metrics }) => metrics ?? []);
  if (reported.length === 0) return undefined;
  const medians = METRICS.map((name) => [name, typical(reported.map((fork) => fork[name]))]);
  return Object.fromEntries(medians.filter(([, value]) => value !== undefined)) as TaskMetrics;
}

/** Smaller counts of records vary by chance, as under a LIMIT, and show no reuse. */
const FEWEST_RECORDS = 100;

/**
 * A query that keeps its work, as in a file, reads fewer records in later trials than in the
 * first.
 */
function recordsReadAtFirst(samples: CellSamples[]): number | undefined {
  const first = samples[0]?.recordsRead?.[0] ?? 0;
  const timed = typical(
    samples.flatMap(({ recordsRead = [], warmups }) => recordsRead.slice(warmups.length)),
  );
  return first >= FEWEST_RECORDS && timed !== undefined && timed < first / 2 ? first : undefined;
}

/** Where a cell's time went, as medians over its forks. */
export function costsOf(samples: CellSamples[]): Partial<CellStatus> {
  return {
    firstTrialSeconds: typical(samples.map(({ warmups, trials }) => warmups[0] ?? trials[0])),
    recordsReadAtFirst: recordsReadAtFirst(samples),
    cacheSeconds: typical(samples.map(({ cacheSeconds }) => cacheSeconds)),
    actions: actionsOf(samples),
    metrics: metricsOf(samples),
  };
}

/** From the first fork that reported a plan. */
export function planOf(samples: CellSamples[], allowance: number): Partial<CellStatus> {
  const plan = samples.find(({ plan }) => plan)?.plan;
  if (!plan) return {};
  const share = Math.floor(allowance / 3);
  return {
    joins: abridgedList(plan.joins, share),
    exchanges: abridgedList(plan.exchanges, share),
    scans: abridgedList(plan.scans, share),
    native: plan.native && abridgedList(plan.native, share),
    fallbacks: plan.fallbacks && abridgedList(plan.fallbacks, share),
  };
}

/** The time it took to write the cell's layout, over the datasets that it read. */
export function layoutSecondsOf(
  cell: Cell,
  samples: CellSamples[],
  markers: CleanMarkers,
): number | undefined {
  if (cell.layout === PLAIN_LAYOUT) return undefined;
  const used = new Set(samples.flatMap(({ datasets }) => datasets ?? []));
  const writes = Object.entries(markers)
    .flatMap(([dataset, { stored }]) => (used.has(dataset) ? stored : []))
    .filter(({ format, layout }) => format === cell.format && layout === cell.layout);
  return writes.length > 0 ? rounded(sum(writes.map(({ seconds }) => seconds))) : undefined;
}

import * as Plot from '@observablehq/plot';
import { z } from 'zod';
import type { CellStatus, Comparison } from '../../api/measurements.ts';
import { axesLabel, varyingAxes } from '../labels.ts';
import type { Markup } from '../markup.ts';
import type { RunRecord } from '../record.ts';
import { type Card, cardsByQuery, inChunks, type Chapter } from './blocks.ts';
import { MAX_SERIES, type SeriesPoint, type Series, seriesChart } from './series.ts';

/** A few forks can give an interval that would flatten everything else. */
const HEADROOM = 2;

const setupsSchema = z.object({
  matrix: z.object({ setup: z.array(z.object({ name: z.string(), workers: z.int() })) }),
});

interface WorkersAxis {
  name: string;
  workersOf: (cell: CellStatus) => number;
}

/** `workers`, or else `setup` if the spec gives each setup a number of its own. */
function workersAxis({ cells = [], spec }: RunRecord): WorkersAxis | undefined {
  if (varyingAxes(cells).includes('workers'))
    return { name: 'workers', workersOf: ({ axes }) => Number(axes.workers) };
  const setups = setupsSchema.safeParse(spec).data?.matrix.setup ?? [];
  if (setups.length < 2 || new Set(setups.map(({ workers }) => workers)).size < setups.length)
    return undefined;
  const workersOf = ({ axes }: CellStatus) =>
    setups.find(({ name }) => name === axes.setup)?.workers ?? Number.NaN;
  return { name: 'setup', workersOf };
}

/** The first point is the reference. */
function pointsOf(
  cells: CellStatus[],
  comparisons: Comparison[],
  axis: WorkersAxis,
): SeriesPoint[] {
  const reference = cells.find(({ id }) => comparisons.some((each) => each.referenceCell === id));
  if (!reference) return [];
  const others = cells.flatMap((cell) => {
    const { ratio, low, high } = comparisons.find((each) => each.cell === cell.id) ?? {};
    if (!ratio) return [];
    return { x: axis.workersOf(cell), y: 1 / ratio, low: high && 1 / high, high: low && 1 / low };
  });
  return [{ x: axis.workersOf(reference), y: 1 }, ...others];
}

function card(query: string, series: Series[]): Card {
  const points = series.flatMap((each) => each.points);
  const workers = [...new Set(points.map(({ x }) => x))].sort((a, b) => a - b);
  const ideal = workers.map((x) => ({ x, y: x / (points[0]?.x ?? 1) }));
  const top = Math.max(...[...points, ...ideal].map(({ y }) => y));
  const highest = Math.max(top, ...points.map(({ high = 0 }) => Math.min(high, top * HEADROOM)));
  const ordered = series.map((each) => ({
    ...each,
    points: each.points.toSorted((a, b) => a.x - b.x),
  }));
  const content = seriesChart(`Speed-up of ${query} against workers`, ordered, {
    x: { label: 'workers', ticks: workers, inset: 16 },
    y: { label: 'speed-up', domain: [0, highest], nice: true },
    marks: [
      Plot.line(ideal, { x: 'x', y: 'y', stroke: 'var(--muted)', strokeWidth: 0.75 }),
      Plot.text(ideal.slice(-1), { x: 'x', y: 'y', text: () => 'ideal', dx: -24, dy: -6 }),
    ],
  });
  return { caption: query, content };
}

function chartsOf(record: RunRecord, axis: WorkersAxis): Markup | undefined {
  const { cells = [] } = record;
  const comparisons = record.comparisons?.filter((each) => each.axis === axis.name) ?? [];
  const fixed = varyingAxes(cells).filter((name) => name !== axis.name);
  return cardsByQuery(cells, (query, own) => {
    const series = [...Map.groupBy(own, (cell) => axesLabel(cell, fixed))]
      .map(([label, alike]) => ({ label, points: pointsOf(alike, comparisons, axis) }))
      .filter(({ points }) => points.length > 1);
    return inChunks(series, MAX_SERIES).map((some) => card(query, some));
  });
}

export function scalingChapter(record: RunRecord): Chapter {
  const axis = workersAxis(record);
  const caveat = axis?.name === 'setup' ? ' The setups may differ in more than their workers.' : '';
  return {
    title: 'Speed-up',
    guide: `The reference's time over each cell's, with 95% intervals. Ideally it grows in step with the workers.${caveat}`,
    content: [axis && chartsOf(record, axis)],
  };
}

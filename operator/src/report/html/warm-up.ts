import * as Plot from '@observablehq/plot';
import { median } from '../../experiment/stats/descriptive.ts';
import { axesLabel, varyingAxes } from '../labels.ts';
import type { RunRecord, Sample } from '../record.ts';
import { type Card, cardsByQuery, inChunks, type Chapter } from './blocks.ts';
import { scaleFor } from './chart.ts';
import { MAX_SERIES, type SeriesPoint, type Series, seriesChart } from './series.ts';

const MOST_TICKS = 10;

/** Each trial's time, as a median over forks. */
function curveOf(samples: Sample[]): SeriesPoint[] {
  const points = samples.flatMap(({ warmups, trials }) =>
    [...warmups, ...trials].map((y, index) => ({ x: index + 1, y })),
  );
  return [...Map.groupBy(points, ({ x }) => x)].map(([x, forks]) => ({
    x,
    y: median(forks.map(({ y }) => y)),
  }));
}

function card(query: string, series: Series[], warmups: number): Card {
  const trials = Math.max(...series.map(({ points }) => points.length));
  const step = Math.ceil(trials / MOST_TICKS);
  const ticks = Array.from({ length: Math.ceil(trials / step) }, (_, index) => 1 + index * step);
  const times = series.flatMap(({ points }) => points.map(({ y }) => y));
  const untimed = warmups > 0 ? [{ from: 0.5, to: warmups + 0.5 }] : [];
  const content = seriesChart(`Time of each trial of ${query}`, series, {
    x: { label: 'trial', domain: [0.5, trials + 0.5], ticks },
    y: scaleFor(times, 'seconds'),
    marks: [Plot.rectX(untimed, { x1: 'from', x2: 'to', fill: 'var(--wash)' })],
  });
  return { caption: query, content };
}

export function warmUpChapter({ cells = [], samples = [] }: RunRecord): Chapter {
  const byCell = Map.groupBy(samples, ({ cell }) => cell);
  const axes = varyingAxes(cells);
  const measured = cells.filter(({ outcome }) => outcome === 'Measured');
  const charts = cardsByQuery(measured, (query, own) => {
    const series = own
      .map((cell) => ({ label: axesLabel(cell, axes), points: curveOf(byCell.get(cell.id) ?? []) }))
      .filter(({ points }) => points.length > 1);
    // The run may choose another number for each query, and for each fork.
    const counts = own
      .flatMap(({ id }) => byCell.get(id) ?? [])
      .map(({ warmups }) => warmups.length);
    return inChunks(series, MAX_SERIES).map((some) =>
      card(query, some, Math.round(median(counts))),
    );
  });
  return {
    title: 'Warm-up',
    guide:
      'Each trial in order, as a median over forks. Shaded trials are a typical fork’s warm-ups, and do not count. ' +
      'A line that still falls after them had not settled.',
    content: [charts],
  };
}

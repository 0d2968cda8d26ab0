/** Where the time went, by Spark's task metrics. */
import * as Plot from '@observablehq/plot';
import type { CellStatus, TaskMetrics } from '../../api/measurements.ts';
import { type Column, table } from '../blocks.ts';
import { axesLabel, cellLabel, varyingAxes } from '../labels.ts';
import { markup } from '../markup.ts';
import { formatBytes, formatCount, formatRatio, formatSeconds } from '../../util/numbers.ts';
import type { RunRecord } from '../record.ts';
import { blocksAsHtml, type Card, cards, type Chapter, folded, MOST_OPEN_ROWS } from './blocks.ts';
import { rowChart, tick } from './chart.ts';

type Metered = CellStatus & { metrics: TaskMetrics };

/** From dark to light, so that they differ in grey too. */
const SHARES = ['CPU in the JVM', 'garbage collection', 'the rest: reading, waiting and Python'];

function spansOf({ executorRunSeconds, executorCpuSeconds: cpu, gcSeconds }: TaskMetrics) {
  const edges = [0, cpu, cpu + gcSeconds, Math.max(executorRunSeconds, cpu + gcSeconds)];
  return SHARES.map((_, index) => ({
    from: edges[index],
    to: edges[index + 1],
    colour: `var(--share-${index})`,
  }));
}

function card(query: string, cells: Metered[], axes: string[]): Card {
  const rows = cells.map((cell) => {
    const { shuffleWriteBytes, spillBytes } = cell.metrics;
    const spill = spillBytes > 0 ? `, spill ${formatBytes(spillBytes)}` : '';
    return {
      label: axesLabel(cell, axes) || query,
      note: `shuffle ${formatBytes(shuffleWriteBytes)}${spill}`,
      spans: spansOf(cell.metrics),
    };
  });
  const x = { label: 'seconds of all tasks in a trial', nice: true, ticks: 5, tickFormat: tick };
  const drawn = rowChart(`Where the time of ${query} went`, rows, x, (placed) => [
    Plot.ruleY(
      placed.flatMap(({ spans, y }) => spans.map((span) => ({ ...span, y }))),
      { y: 'y', x1: 'from', x2: 'to', stroke: 'colour', strokeWidth: 12 },
    ),
  ]);
  const keys = SHARES.map(
    (share, index) => markup`<li><span class="share-${index}">■</span> ${share}</li>`,
  );
  return { query, caption: query, content: markup`${drawn}<ul class="legend">${keys}</ul>` };
}

function formatRead({ bytesRead, vectoredScans, bytesReadAtMost }: TaskMetrics): string {
  const least = formatBytes(bytesRead);
  if (!vectoredScans) return least;
  return bytesReadAtMost ? `${least} to ${formatBytes(bytesReadAtMost)}` : `at least ${least}`;
}

const FIGURES: [string, (metrics: TaskMetrics) => string][] = [
  ['task time', ({ executorRunSeconds }) => formatSeconds(executorRunSeconds)],
  ['CPU', ({ executorCpuSeconds }) => formatSeconds(executorCpuSeconds)],
  ['GC', ({ gcSeconds }) => formatSeconds(gcSeconds)],
  ['records', ({ recordsRead }) => formatCount(recordsRead)],
  ['read', formatRead],
  ['shuffle', ({ shuffleWriteBytes }) => formatBytes(shuffleWriteBytes)],
  ['spill', ({ spillBytes }) => formatBytes(spillBytes)],
  ['tasks', ({ tasks }) => formatCount(tasks)],
  ['skew', ({ taskSkew }) => formatRatio(taskSkew)],
];

export function costsChapter({ cells = [] }: RunRecord): Chapter {
  const axes = varyingAxes(cells);
  const metered = cells.filter((cell): cell is Metered => cell.metrics !== undefined);
  const columns: Column<Metered>[] = [
    { title: 'cell', value: (cell) => cellLabel(cell, axes) },
    ...FIGURES.map(([title, format]) => ({
      title,
      numeric: true,
      value: ({ metrics }: Metered) => format(metrics),
    })),
  ];
  const byQuery = [...Map.groupBy(metered, ({ query }) => query)];
  const charts = cards(byQuery.map(([query, own]) => card(query, own, axes)));
  return {
    title: 'Where the time went',
    guide: 'Tasks run side by side, so their sum may exceed the time of the trial.',
    content: [
      metered.length > MOST_OPEN_ROWS ? folded('Charts', charts) : charts,
      folded('Task metrics', blocksAsHtml(table(columns, metered))),
    ],
  };
}

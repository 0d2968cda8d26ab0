/** Where the time went, by Spark's task metrics. */
import type { CellStatus, TaskMetrics } from '../../api/measurements.ts';
import { type TableColumn, figure, table } from '../blocks.ts';
import { axesLabel, cellColumn, varyingAxes } from '../labels.ts';
import { markup } from '../markup.ts';
import { formatBytes, formatCount, formatRatio, formatSeconds } from '../../util/numbers.ts';
import type { RunRecord } from '../record.ts';
import {
  blocksAsHtml,
  type Card,
  cardsByQuery,
  type Chapter,
  folded,
  MOST_OPEN_ROWS,
} from './blocks.ts';
import { rowChart, spanMarks } from './chart.ts';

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
  const x = { label: 'seconds of all tasks in a trial', nice: true, ticks: 5 };
  const drawn = rowChart(`Where the time of ${query} went`, rows, x, (placed) =>
    spanMarks(placed, { stroke: 'colour' }),
  );
  const keys = SHARES.map(
    (share, index) => markup`<li><span class="share-${index}">■</span> ${share}</li>`,
  );
  return { caption: query, content: markup`${drawn}<ul class="legend">${keys}</ul>` };
}

function formatRead({ bytesRead, vectoredScans, bytesReadAtMost }: TaskMetrics): string {
  const least = formatBytes(bytesRead);
  if (!vectoredScans) return least;
  return bytesReadAtMost ? `${least} to ${formatBytes(bytesReadAtMost)}` : `at least ${least}`;
}

const FIGURES: TableColumn<Metered>[] = [
  figure('task time', ({ metrics }) => formatSeconds(metrics.executorRunSeconds)),
  figure('CPU', ({ metrics }) => formatSeconds(metrics.executorCpuSeconds)),
  figure('GC', ({ metrics }) => formatSeconds(metrics.gcSeconds)),
  figure('records', ({ metrics }) => formatCount(metrics.recordsRead)),
  figure('read', ({ metrics }) => formatRead(metrics)),
  figure('shuffle', ({ metrics }) => formatBytes(metrics.shuffleWriteBytes)),
  figure('spill', ({ metrics }) => formatBytes(metrics.spillBytes)),
  figure('tasks', ({ metrics }) => formatCount(metrics.tasks)),
  figure('skew', ({ metrics }) => formatRatio(metrics.taskSkew)),
];

export function costsChapter({ cells = [] }: RunRecord): Chapter {
  const axes = varyingAxes(cells);
  const metered = cells.filter((cell): cell is Metered => cell.metrics !== undefined);
  const charts = cardsByQuery(metered, (query, own) => card(query, own, axes));
  return {
    title: 'Where the time went',
    guide: 'Tasks run side by side, so their sum may exceed the time of the trial.',
    content: [
      metered.length > MOST_OPEN_ROWS ? folded('Charts', charts) : charts,
      folded('Task metrics', blocksAsHtml(table([cellColumn(cells), ...FIGURES], metered))),
    ],
  };
}

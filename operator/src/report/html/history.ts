import * as Plot from '@observablehq/plot';
import { counted } from '../../util/numbers.ts';
import { type History, historySection, type HistoryPoint } from '../history.ts';
import type { Markup } from '../markup.ts';
import { blocksAsHtml } from './blocks.ts';
import { htmlDocument } from './document.ts';
import { seriesChart } from './series.ts';

function chartOf(cell: string, runs: HistoryPoint[]): Markup | undefined {
  const points = runs.flatMap(({ seconds: y, ...point }, at) =>
    y ? [{ ...point, x: at + 1, y }] : [],
  );
  if (points.length === 0) return undefined;
  const changes = points.filter(({ change }) => change);
  const conditions = points.filter((point) => point.conditions);
  return seriesChart(`${cell} across runs`, [{ label: '', points }], {
    x: { label: 'run', interval: 1, type: 'linear', inset: 16 },
    y: { label: 'seconds', domain: [0, 1.3 * Math.max(...points.map(({ y }) => y))] },
    marks: [
      Plot.ruleX(changes, { x: 'x', stroke: 'var(--slower)' }),
      Plot.ruleX(conditions, { x: 'x', stroke: 'var(--muted)', strokeDasharray: '2 4' }),
    ],
  });
}

export function historyHtml(history: History): string {
  const chapters = history.map((each) => {
    const { title, blocks } = historySection(each);
    const content = [chartOf(each.cell, each.runs), blocksAsHtml(blocks)];
    return { title: each.cell, guide: title, content };
  });
  const guide =
    'A solid line marks a change, and a dotted one other data, hardware or trial counts.';
  return htmlDocument('History', `${counted(history.length, 'cell')}. ${guide}`, chapters);
}

/** Line charts whose lines differ in symbol and dash as well as in colour. */
import * as Plot from '@observablehq/plot';
import { type Markup, markup } from '../markup.ts';
import { chart } from './chart.ts';

const LOOKS = [
  { symbol: 'circle', sign: '●', dash: 'none' },
  { symbol: 'square', sign: '■', dash: '7 3' },
  { symbol: 'triangle', sign: '▲', dash: '2 3' },
  { symbol: 'diamond2', sign: '◇', dash: '9 3 2 3' },
] as const;

export const MAX_SERIES = LOOKS.length;

export interface SeriesPoint {
  x: number;
  y: number;
  low?: number;
  high?: number;
}

export interface Series {
  label: string;
  points: SeriesPoint[];
}

function marksOf({ points }: Series, index: number): Plot.Markish[] {
  const { symbol, dash } = LOOKS[index] ?? LOOKS[0];
  const stroke = `var(--series-${index})`;
  const bounded = points.filter(({ low }) => low !== undefined);
  const fill = symbol === 'diamond2' ? 'var(--paper)' : stroke;
  return [
    Plot.ruleX(bounded, { x: 'x', y1: 'low', y2: 'high', stroke, clip: true }),
    Plot.line(points, { x: 'x', y: 'y', stroke, strokeDasharray: dash }),
    Plot.dot(points, { x: 'x', y: 'y', r: 3.5, symbol, stroke, fill }),
  ];
}

export function seriesChart(
  description: string,
  series: Series[],
  { x, y, marks = [] }: Pick<Plot.PlotOptions, 'x' | 'y' | 'marks'>,
): Markup {
  const drawn = chart(description, {
    height: 240,
    marginLeft: 44,
    x,
    y: { grid: true, ...y },
    marks: [...marks, ...series.flatMap(marksOf)],
  });
  const keys = series.map(
    ({ label }, index) =>
      label && markup`<li><span class="series-${index}">${LOOKS[index]?.sign}</span> ${label}</li>`,
  );
  return markup`${drawn}<ul class="legend">${keys}</ul>`;
}

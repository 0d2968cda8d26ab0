/** A chart per question, which is one query and one axis. */
import * as Plot from '@observablehq/plot';
import type { CellStatus, Comparison } from '../../api/measurements.ts';
import { BASELINE_AXIS, OVERALL_AXIS } from '../../experiment/analysis/pairs.ts';
import { comparisonOutcomeOf, briefly, hasWinner, stated } from '../answer.ts';
import { axesLabel, cellLabel, valueLabel, varyingAxes } from '../labels.ts';
import type { RunRecord } from '../record.ts';
import { timeOf } from '../timings.ts';
import { type Card, cardsByQuery, type Chapter, sideBySide } from './blocks.ts';
import { logScale, type Placed, type ChartRow, rowChart, scaleFor } from './chart.ts';

interface Estimate extends ChartRow {
  value?: number;
  low?: number;
  high?: number;
  forks: number[];
  colour: string;
}

function colourOf(comparison: Comparison | undefined): string {
  return `var(--${comparison && hasWinner(comparison) ? comparisonOutcomeOf(comparison) : 'open'})`;
}

function estimateMarks(rows: Placed<Estimate>[]): Plot.Markish[] {
  const forks = rows.flatMap(({ forks: times, y }) => times.map((value) => ({ value, y })));
  const interval = { y: 'y', x1: 'low', x2: 'high', stroke: 'colour', strokeOpacity: 0.4 };
  const bounded = rows.filter(({ low }) => low !== undefined);
  const measured = rows.filter(({ value }) => value !== undefined);
  const tall = { y1: ({ y }: { y: number }) => y - 8, y2: ({ y }: { y: number }) => y + 8 };
  return [
    Plot.ruleY(bounded, { ...interval, strokeWidth: 10, className: 'intervals' }),
    Plot.ruleX(measured, { x: 'value', ...tall, stroke: 'colour', strokeWidth: 3 }),
    Plot.dot(forks, { x: 'value', y: 'y', r: 2.5, strokeWidth: 1, className: 'forks' }),
  ];
}

function extremes(rows: Estimate[]): number[] {
  return rows.flatMap(({ value, low, high }) => [value ?? [], low ?? [], high ?? []].flat());
}

/** `comparisons` are those of the question. */
function timesCard(
  caption: string,
  cells: CellStatus[],
  comparisons: Comparison[],
  nameOf: (cell: CellStatus) => Pick<ChartRow, 'heading' | 'label'>,
): Card[] {
  const rows = cells.map((cell): Estimate => {
    const { id, seconds, low, high, forkSeconds = [] } = cell;
    const comparison = comparisons.find((each) => each.cell === id);
    const isReference = comparisons.some(({ referenceCell }) => referenceCell === id);
    const remark = comparison ? briefly(comparison) : isReference && 'reference';
    const note = [remark, timeOf(cell)].filter(Boolean).join(', ');
    const colour = colourOf(comparison);
    return { ...nameOf(cell), note, value: seconds, low, high, forks: forkSeconds, colour };
  });
  const values = extremes(rows);
  if (values.length === 0) return [];
  const grouped = [...Map.groupBy(rows, ({ heading }) => heading).values()].flat();
  const content = rowChart(caption, grouped, scaleFor(values, 'seconds per trial'), estimateMarks);
  return [{ caption, content }];
}

/** Only the ratios are known here, as the baseline's own cells are not in the record. */
function baselineCard(query: string, cells: CellStatus[], comparisons: Comparison[]): Card[] {
  const axes = varyingAxes(cells);
  const rows = cells.flatMap((cell): Estimate[] => {
    const comparison = comparisons.find((each) => each.cell === cell.id);
    if (!comparison) return [];
    const { ratio: value, low, high } = comparison;
    const note =
      comparisonOutcomeOf(comparison) === 'open'
        ? stated({ ...comparison, low: undefined })
        : briefly(comparison);
    const label = axesLabel(cell, axes) || query;
    return [{ label, note, value, low, high, forks: [], colour: colourOf(comparison) }];
  });
  if (rows.length === 0) return [];
  const values = [1, ...extremes(rows)];
  const x = logScale(Math.min(...values), Math.max(...values), "time over the baseline's");
  const caption = `${query} against the baseline`;
  const content = rowChart(caption, rows, x, (placed) => [
    Plot.ruleX([1], { stroke: 'var(--muted)', strokeDasharray: '2 4' }),
    ...estimateMarks(placed),
  ]);
  return [{ caption, content }];
}

function cardsOfQuery(query: string, cells: CellStatus[], all: Comparison[]): Card[] {
  const ids = new Set(cells.map(({ id }) => id));
  const on = (axis: string) => all.filter((each) => each.axis === axis && ids.has(each.cell));
  const axes = varyingAxes(cells);
  const byAxis = axes.flatMap((axis) => {
    const fixed = axes.filter((name) => name !== axis);
    return timesCard(`${query} by ${axis}`, cells, on(axis), (cell) => ({
      heading: axesLabel(cell, fixed),
      label: valueLabel(cell, axis),
    }));
  });
  const overall =
    on(OVERALL_AXIS).length > 0
      ? timesCard(`${query} overall`, cells, on(OVERALL_AXIS), (cell) => ({
          label: axesLabel(cell, axes),
        }))
      : [];
  return [...baselineCard(query, cells, on(BASELINE_AXIS)), ...byAxis, ...overall];
}

export function questionsChapter({ cells = [], comparisons = [] }: RunRecord): Chapter {
  const byQuery = cardsByQuery(cells, (query, own) => cardsOfQuery(query, own, comparisons));
  const unvaried =
    varyingAxes(cells).length === 0
      ? timesCard('Each query', cells, [], (cell) => ({ label: cellLabel(cell, []) }))
      : [];
  return {
    title: 'Comparisons',
    guide:
      "The upright stroke is the estimate and the band its 95% interval. Each circle is one fork's " +
      'median. Cells are compared trial by trial or round by round, so bands may overlap and still have a winner. ' +
      'Each chart is corrected for its own number of comparisons, so a close result may have a winner in one chart and none in another.',
    content: [byQuery, sideBySide(unvaried)],
  };
}

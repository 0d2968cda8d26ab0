/** Each cell's time against its cost. */
import * as Plot from '@observablehq/plot';
import type { CellStatus } from '../../api/measurements.ts';
import { COST_TITLE, costedCells } from '../cost.ts';
import { axesLabel, varyingAxes } from '../labels.ts';
import type { RunRecord } from '../record.ts';
import { printable } from '../text.ts';
import { type Card, cardsByQuery, type Chapter } from './blocks.ts';
import { chart } from './chart.ts';

function cardOf(query: string, cells: CellStatus[]): Card {
  const axes = varyingAxes(cells);
  const points = cells.map((cell) => ({
    ...cell,
    price: cell.cost ?? cell.coreSeconds,
    name: printable(axesLabel(cell, axes)),
  }));
  const scale = { zero: true, nice: true, ticks: 5 };
  const [at, stroke] = [{ x: 'seconds', y: 'price' }, 'var(--open)'];
  const content = chart(`Time against cost of ${query}`, {
    height: 260,
    marginLeft: 64,
    marginRight: 60,
    x: { ...scale, label: 'seconds' },
    y: { ...scale, label: cells[0]?.cost ? 'cost' : 'core-seconds', grid: true },
    marks: [
      Plot.ruleY(
        points.filter(({ low }) => low),
        { y: 'price', x1: 'low', x2: 'high', stroke },
      ),
      Plot.dot(points, { ...at, fill: 'var(--faster)', r: 4 }),
      Plot.text(points, { ...at, text: 'name', dy: -12 }),
    ],
  });
  return { caption: query, content };
}

export function priceChapter(record: RunRecord): Chapter {
  const cells = record.costComparisons ? costedCells(record) : [];
  return { title: COST_TITLE, content: [cardsByQuery(cells, cardOf)] };
}

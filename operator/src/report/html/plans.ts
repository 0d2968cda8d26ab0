/** The plans of a query's cells side by side, with cells of one plan in one card. */
import type { CellStatus } from '../../api/measurements.ts';
import { list } from '../blocks.ts';
import { axesLabel, varyingAxes } from '../labels.ts';
import { markup } from '../markup.ts';
import { counted } from '../../util/numbers.ts';
import type { RunRecord } from '../record.ts';
import { blocksAsHtml, type Card, cardsByQuery, folded, type Chapter } from './blocks.ts';

const PARTS = { joins: 'Joins', exchanges: 'Exchanges', scans: 'Scans' } as const;
const KEYS = Object.keys(PARTS) as (keyof typeof PARTS)[];
const NAMED_CELLS = 3;

/** An operator that is there three times is one step, with its count. */
function stepsOf(cell: CellStatus, key: keyof typeof PARTS): string[] {
  return [...Map.groupBy(cell[key] ?? [], (step) => step)].map(([step, { length }]) =>
    length > 1 ? `${length} x ${step}` : step,
  );
}

function cardsOfQuery(query: string, cells: CellStatus[], axes: string[]): Card[] {
  const isInAll = (key: keyof typeof PARTS, step: string) =>
    cells.every((cell) => stepsOf(cell, key).includes(step));
  const byPlan = Map.groupBy(cells, (cell) => JSON.stringify(KEYS.map((key) => cell[key])));
  return [...byPlan.values()].flatMap((alike) => {
    const [first] = alike;
    if (!first) return [];
    const parts = KEYS.map((key) => {
      const steps = stepsOf(first, key).map((step) =>
        isInAll(key, step)
          ? markup`<li><code>${step}</code></li>`
          : markup`<li><mark><code>${step}</code></mark></li>`,
      );
      return markup`<dt>${PARTS[key]}</dt><dd>${steps.length > 0 ? markup`<ul>${steps}</ul>` : 'none'}</dd>`;
    });
    const names = alike.map((cell) => axesLabel(cell, axes)).filter(Boolean);
    const isShort = names.length <= NAMED_CELLS;
    const whose = isShort ? names.join('; ') : counted(names.length, 'cell');
    return {
      caption: [query, whose].filter(Boolean).join(': '),
      content: markup`<dl class="plan">${parts}</dl>${!isShort && folded('Which cells', blocksAsHtml(list(names)))}`,
    };
  });
}

export function plansChapter({ cells = [] }: RunRecord): Chapter {
  const axes = varyingAxes(cells);
  const planned = cells.filter((cell) => KEYS.some((key) => cell[key]?.length));
  return {
    title: 'Plans',
    guide:
      'From the final executed plans. A step in bold is not in every plan of its query. RDD code has no plan.',
    content: [cardsByQuery(planned, (query, own) => cardsOfQuery(query, own, axes), 'plan')],
  };
}

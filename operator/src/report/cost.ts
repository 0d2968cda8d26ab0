/** Time against cost. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus } from '../api/measurements.ts';
import { formatCount, formatNumber } from '../util/numbers.ts';
import { alternatives } from './advice.ts';
import {
  type TableColumn,
  figure,
  list,
  optional,
  paragraph,
  type Section,
  table,
} from './blocks.ts';
import { cellColumn } from './labels.ts';
import { rankingsOf } from './ranking.ts';
import { intervalOf, timeOf } from './timings.ts';

export const COST_TITLE = 'Cost of one execution';
/** The second sentence keeps a reader from taking a low share for memory that can be removed. */
const COST_GUIDE =
  "The percentages say how much of the executors' cores and memory the tasks used. Memory in use " +
  "counts joins, sorts and aggregations, but not caches, broadcasts, Python or the job's own objects.";

function heldAndUsed(held: number | undefined, used: number | undefined): string | undefined {
  if (!held) return undefined;
  if (used === undefined) return formatNumber(held);
  const percent = (100 * used) / held;
  return `${formatNumber(held)} (${percent < 1 ? 'under 1' : formatCount(percent)}%)`;
}

function priceOf({ cost, costLow: low, costHigh: high }: CellStatus): string | undefined {
  const interval = intervalOf({ low, high });
  return optional(cost, (each) => formatNumber(each) + (interval ? ` (${interval})` : ''));
}

/** Empty unless the run has prices, or cells of different sizes. */
export function costedCells({ cells = [], costComparisons }: RunStatus): CellStatus[] {
  return cells.filter(({ cost, coreSeconds }) => cost ?? (costComparisons && coreSeconds));
}

export function costSection(run: RunStatus): Section {
  const rows = costedCells(run);
  const columns: TableColumn<CellStatus>[] = [
    cellColumn(run.cells ?? []),
    figure('time', timeOf),
    figure('cost (95% interval)', priceOf),
    figure('core-s (used)', (cell) => heldAndUsed(cell.coreSeconds, cell.usedCoreSeconds)),
    figure('GiB-s (used)', (cell) => heldAndUsed(cell.gibSeconds, cell.usedGibSeconds)),
  ];
  const guide = rows.length > 0 ? paragraph(COST_GUIDE, 'dim') : [];
  return {
    title: COST_TITLE,
    blocks: [...list(costNotes(run)), ...table(columns, rows), ...guide],
  };
}

/** For each question, the cells that none is shown to beat in time, and in cost. */
export function costNotes(run: RunStatus): string[] {
  const { cells = [], costComparisons: comparisons } = run;
  if (!comparisons) return [];
  const priced = cells.map((cell) => {
    const { cost = cell.coreSeconds, costLow: low, costHigh: high } = cell;
    return { ...cell, seconds: cost, low, high };
  });
  const fastest = rankingsOf(run);
  const unit = cells.some(({ cost }) => cost) ? '' : ' in core-seconds';
  return rankingsOf({ ...run, cells: priced, comparisons }).flatMap(({ question, best }, at) => {
    if (best.length === 0) return [];
    const quickest = alternatives(fastest[at]?.best ?? []);
    return `${question}: the fastest is ${quickest}, and the cheapest${unit} is ${alternatives(best)}.`;
  });
}

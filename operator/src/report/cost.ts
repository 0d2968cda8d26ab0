/** Time against cost. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus } from '../api/measurements.ts';
import { formatCount, formatNumber } from '../util/numbers.ts';
import { alternatives } from './advice.ts';
import type { Column } from './grid.ts';
import { cellLabel, varyingAxes } from './labels.ts';
import { rankingsOf } from './ranking.ts';
import { timeOf } from './timings.ts';

export const COST_TITLE = 'Cost of one execution';
/** Without its second half, a low share would pass for memory that can be taken away. */
export const COST_GUIDE =
  'In brackets is the share that tasks used of what executors hold. Of memory it counts joins, ' +
  "sorts and aggregations, but not caches, broadcasts, Python or the job's own objects.";

function heldAndUsed(held: number | undefined, used: number | undefined): string | undefined {
  if (!held) return undefined;
  if (used === undefined) return formatNumber(held);
  const percent = (100 * used) / held;
  return `${formatNumber(held)} (${percent < 1 ? 'under 1' : formatCount(percent)}%)`;
}

function priceOf({ cost, costLow, costHigh }: CellStatus): string | undefined {
  if (cost === undefined) return undefined;
  const range =
    costLow && costHigh ? ` (${formatNumber(costLow)} to ${formatNumber(costHigh)})` : '';
  return formatNumber(cost) + range;
}

/** Empty unless the run has prices, or cells of different sizes. */
export function costTable({ cells = [], costComparisons }: RunStatus): {
  columns: Column<CellStatus>[];
  rows: CellStatus[];
} {
  const axes = varyingAxes(cells);
  return {
    rows: cells.filter(({ cost, coreSeconds }) => cost ?? (costComparisons && coreSeconds)),
    columns: [
      { title: 'cell', wraps: true, value: (cell) => cellLabel(cell, axes) },
      { title: 'time', numeric: true, value: timeOf },
      { title: 'cost (95% interval)', numeric: true, value: priceOf },
      {
        title: 'core-s (used)',
        numeric: true,
        value: (cell) => heldAndUsed(cell.coreSeconds, cell.usedCoreSeconds),
      },
      {
        title: 'GiB-s (used)',
        numeric: true,
        value: (cell) => heldAndUsed(cell.gibSeconds, cell.usedGibSeconds),
      },
    ],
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
  return rankingsOf({ ...run, cells: priced, comparisons }).map(({ question, best }, at) => {
    const quickest = alternatives(fastest[at]?.best ?? []);
    return `${question}: the fastest is ${quickest}, and the cheapest${unit} is ${alternatives(best)}.`;
  });
}

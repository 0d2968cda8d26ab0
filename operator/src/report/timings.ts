import type { CellStatus } from '../api/measurements.ts';
import { type Column, fitsWhole, grid } from './grid.ts';
import { cellLabel, varyingAxes } from './labels.ts';
import { formatCount, formatNumber, formatSeconds } from '../util/numbers.ts';
import { type Line, paragraph, type Section } from './page.ts';
import { optional } from './sections.ts';

const UNMEASURED = { TimedOut: 'timed out', Failed: 'failed', NotApplicable: 'not applicable' };
const SHORTEST_PART_SECONDS = 0.0001;

export function timeOf({ outcome, seconds }: CellStatus): string | undefined {
  if (!outcome) return 'not run';
  return outcome === 'Measured' ? optional(seconds, formatSeconds) : UNMEASURED[outcome];
}

function intervalOf({ low, high }: CellStatus): string | undefined {
  if (low === undefined || high === undefined) return undefined;
  return `${formatNumber(low)} to ${formatNumber(high)}`;
}

function figure(title: string, value: Column<CellStatus>['value']): Column<CellStatus> {
  return { title, value, numeric: true };
}

const FIGURES = [
  figure('time', timeOf),
  figure('95% interval', intervalOf),
  figure('forks', ({ forkSeconds }) => optional(forkSeconds?.length, formatCount)),
  figure('first trial', ({ firstTrialSeconds }) => optional(firstTrialSeconds, formatSeconds)),
  figure('to cache', ({ cacheSeconds }) => optional(cacheSeconds, formatSeconds)),
  figure('to lay out', ({ layoutSeconds }) => optional(layoutSeconds, formatSeconds)),
];

/** A column for the query, for each axis that varies, and for each figure. */
export function timingColumns(cells: CellStatus[]): Column<CellStatus>[] {
  return [
    { title: 'query', value: ({ query }) => query },
    ...varyingAxes(cells).map((title) => ({
      title,
      value: (cell: CellStatus) => cell.axes[title],
    })),
    ...FIGURES,
  ];
}

/** A column per axis where that fits whole, and otherwise one label that wraps. */
function table(cells: CellStatus[]): Line[] {
  const byAxis = timingColumns(cells);
  if (fitsWhole(byAxis, cells)) return grid(byAxis, cells);
  const axes = varyingAxes(cells);
  const label = { title: 'cell', wraps: true, value: (cell: CellStatus) => cellLabel(cell, axes) };
  return grid([label, ...FIGURES], cells);
}

/** Why cells have no time. Many share one reason, such as a form that their query lacks. */
export function reasonsOf(cells: CellStatus[]): string[] {
  const axes = varyingAxes(cells);
  return [...Map.groupBy(cells, ({ reason }) => reason)].flatMap(([reason, [first, ...others]]) => {
    if (!reason || !first) return [];
    const more = others.length > 0 ? ` and ${formatCount(others.length)} more` : '';
    return `${cellLabel(first, axes)}${more}: ${reason}`;
  });
}

export function timingsSection(cells: CellStatus[] = []): Section {
  const reasons = reasonsOf(cells).flatMap((reason) => paragraph(reason, 'dim'));
  // Hundreds of rows that say "not run" would bury the failure.
  const hasNews = cells.some(({ outcome }) => outcome);
  return { title: 'Timings', lines: hasNews ? [...table(cells), ...reasons] : [] };
}

/** With several results, one total hides what the first pays for and the others gain. */
export function partsOf(cells: CellStatus[]): string[] {
  const axes = varyingAxes(cells);
  return cells.flatMap((cell) => {
    // A result that the query returns as a list has no action of its own.
    const actions = (cell.actions ?? []).filter(({ seconds }) => seconds >= SHORTEST_PART_SECONDS);
    if (actions.filter(({ name }) => name !== 'build').length < 2) return [];
    const parts = actions.map(({ name, seconds }) => `${name} ${formatSeconds(seconds)}`);
    return `${cellLabel(cell, axes)}: ${parts.join(', ')}`;
  });
}

export const PARTS_TITLE = 'Parts of a trial (medians)';

export function partsSection(cells: CellStatus[] = []): Section {
  return { title: PARTS_TITLE, lines: partsOf(cells).flatMap((parts) => paragraph(parts)) };
}

import type { CellStatus } from '../api/measurements.ts';
import { type TableColumn, figure, list, optional, type Section, table } from './blocks.ts';
import { cellColumn, cellLabel, varyingAxes } from './labels.ts';
import { formatCount, formatNumber, formatSeconds } from '../util/numbers.ts';

const UNMEASURED = { TimedOut: 'timed out', Failed: 'failed', NotApplicable: 'not applicable' };
const SHORTEST_PART_SECONDS = 0.0001;

export function timeOf({ outcome, seconds }: CellStatus): string | undefined {
  if (!outcome) return 'not run';
  return outcome === 'Measured' ? optional(seconds, formatSeconds) : UNMEASURED[outcome];
}

/** "1.20 to 1.45", where both ends are known. */
export function intervalOf({ low, high }: { low?: number; high?: number }): string | undefined {
  if (low === undefined || high === undefined) return undefined;
  return `${formatNumber(low)} to ${formatNumber(high)}`;
}

const FIGURES: TableColumn<CellStatus>[] = [
  figure('time', timeOf),
  figure('95% interval', intervalOf),
  figure('forks', ({ forkSeconds }) => optional(forkSeconds?.length, formatCount)),
  figure('first trial', ({ firstTrialSeconds }) => optional(firstTrialSeconds, formatSeconds)),
  figure('to cache', ({ cacheSeconds }) => optional(cacheSeconds, formatSeconds)),
  figure('to lay out', ({ layoutSeconds }) => optional(layoutSeconds, formatSeconds)),
];

/** Why cells have no time. Many share one reason, such as a form that their query lacks. */
function reasonsOf(cells: CellStatus[]): string[] {
  const axes = varyingAxes(cells);
  return [...Map.groupBy(cells, ({ reason }) => reason)].flatMap(([reason, [first, ...others]]) => {
    if (!reason || !first) return [];
    const more = others.length > 0 ? ` and ${formatCount(others.length)} more` : '';
    return `${cellLabel(first, axes)}${more}: ${reason}`;
  });
}

export function timingsSection(cells: CellStatus[] = []): Section {
  const byAxis: TableColumn<CellStatus>[] = [
    { title: 'query', value: ({ query }) => query },
    ...varyingAxes(cells).map((title) => ({
      title,
      value: (cell: CellStatus) => cell.axes[title],
    })),
  ];
  const [narrow] = table([cellColumn(cells), ...FIGURES], cells);
  const tables = table([...byAxis, ...FIGURES], cells).map((wide) => ({ ...wide, narrow }));
  return {
    title: 'Timings',
    blocks: [...tables, ...list(reasonsOf(cells), 'dim')],
    // Hundreds of rows that say "not run" would bury the failure.
    isMinor: !cells.some(({ outcome }) => outcome),
  };
}

/**
 * Times each result of a query that has several, since the first may do work that the others
 * reuse.
 */
function partsOf(cells: CellStatus[]): string[] {
  const axes = varyingAxes(cells);
  return cells.flatMap((cell) => {
    // A result that the query returns as a list has no action of its own.
    const actions = (cell.actions ?? []).filter(({ seconds }) => seconds >= SHORTEST_PART_SECONDS);
    if (actions.filter(({ name }) => name !== 'build').length < 2) return [];
    const parts = actions.map(({ name, seconds }) => `${name} ${formatSeconds(seconds)}`);
    return `${cellLabel(cell, axes)}: ${parts.join(', ')}`;
  });
}

export function partsSection(cells: CellStatus[] = []): Section {
  const title = 'Parts of a trial (medians)';
  return { title, chapter: 'Where the time went', blocks: list(partsOf(cells)) };
}

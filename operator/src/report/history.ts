/** Many runs as one report. */
import { stringify } from 'csv-stringify/sync';
import { describeChange } from '../experiment/analysis/change.ts';
import { type HistoryEntry, historyOf } from '../experiment/analysis/history.ts';
import { counted, formatSeconds } from '../util/numbers.ts';
import { type TableColumn, figure, type Section, table } from './blocks.ts';
import type { RunRecord } from './record.ts';
import { inert } from './spreadsheet.ts';
import { intervalOf } from './timings.ts';

export type HistoryPoint = Omit<HistoryEntry, 'run'> & {
  run: string;
  commit?: string;
  time?: string;
};
export type History = { cell: string; runs: HistoryPoint[] }[];

const CONDITIONS = { data: 'other data', hardware: 'other hardware', trials: 'other trial counts' };

/** Oldest first, where each says when it ended, and otherwise as given. */
export function historyOfRecords(given: (RunRecord & { run: string })[]): History {
  const records = given.every(({ completionTime }) => completionTime)
    ? given.toSorted(
        (a, b) => Date.parse(a.completionTime ?? '') - Date.parse(b.completionTime ?? ''),
      )
    : given;
  return historyOf(records).map(({ cell, entries }) => ({
    cell,
    runs: entries.map((entry) => {
      const { run = '', commit, completionTime: time } = records[entry.run] ?? {};
      return { ...entry, run, commit, time };
    }),
  }));
}

function markOf({ ratio = 1, change, conditions }: HistoryPoint): string | undefined {
  const step = describeChange({ ratio });
  if (change) return step;
  return conditions && `${conditions.map((each) => CONDITIONS[each]).join(', ')} (${step})`;
}

const HISTORY_COLUMNS: TableColumn<HistoryPoint>[] = [
  { title: 'run', value: ({ run }) => run },
  { title: 'ended', value: ({ time }) => time?.slice(0, 10) },
  { title: 'commit', value: ({ commit }) => commit?.replace(/^([\da-f]{12})[\da-f]+/, '$1') },
  figure('time (95% interval)', ({ outcome = 'not run', seconds, ...point }) => {
    const interval = intervalOf(point);
    return seconds === undefined
      ? outcome
      : formatSeconds(seconds) + (interval ? ` (${interval})` : '');
  }),
  { title: 'change', wraps: true, value: markOf },
];

function headingOf({ cell, runs }: History[number]): string {
  const changes = runs.filter(({ change }) => change);
  const last = changes.at(-1);
  const found = last
    ? `${markOf(last) ?? ''} at ${last.commit?.slice(0, 12) ?? last.run}`
    : 'no change shown';
  return `${cell}: ${found}${changes.length > 1 ? `, the last of ${counted(changes.length, 'change')}` : ''}`;
}

export function historySection(history: History[number]): Section {
  const styleOf = ({ change }: HistoryPoint) => change && (change === 'faster' ? 'green' : 'red');
  return { title: headingOf(history), blocks: table(HISTORY_COLUMNS, history.runs, styleOf) };
}

export function historyCsv(history: History): string {
  const rows = history.flatMap(({ cell, runs }) =>
    runs.map((point) => ({ cell, ...point, conditions: point.conditions?.join(';') })),
  );
  const columns = 'cell run time commit outcome seconds low high ratio change conditions'.split(
    ' ',
  );
  return stringify(rows, { header: true, columns, cast: { string: inert }, quoted_match: /\r/ });
}

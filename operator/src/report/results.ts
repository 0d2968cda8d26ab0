import type { PipelineStatus } from '../api/pipeline.ts';
import type { RowAccount } from '../api/status.ts';
import { sum } from '../util/sum.ts';
import {
  type TableColumn,
  facts,
  figure,
  type Item,
  list,
  paragraph,
  type Section,
  table,
} from './blocks.ts';
import { counted, formatCount } from '../util/numbers.ts';
import { type RenderOptions, renderPage } from './page.ts';
import { failureSections, stagesSection, warningsSection } from './sections.ts';

type Row = Record<string, unknown>;
type Dataset = RowAccount & { name: string };

const ROWS_SHOWN = 40;

function tallied(tally: Record<string, number>): string {
  return Object.entries(tally)
    .filter(([, count]) => count > 0)
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${name} ${formatCount(count)}`)
    .join(', ');
}

function notesOn(dataset: Dataset): Item[] {
  const { name, blankLines, repeatedHeaders } = dataset;
  return facts({
    [`${name}, rejected by fault`]: tallied(dataset.rejected),
    [`${name}, rejected by column`]: tallied(dataset.rejectedByColumn),
    [`${name}, not counted as rows`]: tallied({
      'blank lines': blankLines,
      'repeated headers': repeatedHeaders,
    }),
  });
}

function datasetsSection(accounts: Record<string, RowAccount> = {}): Section {
  const datasets = Object.entries(accounts).map(([name, account]) => ({ name, ...account }));
  const columns: TableColumn<Dataset>[] = [
    { title: 'dataset', value: ({ name }) => name },
    figure('read', ({ read }) => formatCount(read)),
    figure('kept', ({ kept }) => formatCount(kept)),
    figure('duplicates', ({ duplicates }) => formatCount(duplicates)),
    figure('rejected', ({ rejected }) => formatCount(sum(Object.values(rejected)))),
  ];
  return {
    title: 'Rows',
    blocks: [...table(columns, datasets), ...list(datasets.flatMap(notesOn), 'dim')],
  };
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  return JSON.stringify(value ?? null);
}

function columnsOf(rows: Row[]): TableColumn<Row>[] {
  return [...new Set(rows.flatMap((row) => Object.keys(row)))].map((title) => ({
    title,
    value: (row) => textOf(row[title]),
    numeric: rows.every((row) => ['number', 'bigint'].includes(typeof (row[title] ?? 0))),
  }));
}

function resultSection(name: string, rows: Row[], total: number): Section {
  const title = `${name} (${counted(total, 'row')})`;
  if (total === 0) return { title, blocks: paragraph('No rows.', 'dim') };
  const shown = rows.slice(0, ROWS_SHOWN);
  const omitted = total - shown.length;
  const rest = omitted > 0 ? paragraph(`… and ${counted(omitted, 'more row')}`, 'dim') : [];
  return { title, blocks: [...table(columnsOf(shown), shown), ...rest] };
}

/** A Pipeline's answers for the terminal, after how they came about. Ends with a newline. */
export function renderResults(
  results: Record<string, Row[]>,
  status: PipelineStatus,
  options: RenderOptions,
): string {
  const totals = new Map(Object.entries(status.results ?? {}));
  return renderPage(
    [
      ...failureSections(status.failure),
      datasetsSection(status.datasets),
      stagesSection(status.stages),
      warningsSection(status.warnings),
      ...Object.entries(results).map(([name, rows]) =>
        resultSection(name, rows, Math.max(totals.get(name) ?? 0, rows.length)),
      ),
    ],
    options,
  );
}

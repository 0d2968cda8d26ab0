/** `report` of several runs. */
import { writeFile } from 'node:fs/promises';
import { type ReportFormat, renderJson } from '../../report/formats.ts';
import {
  type History,
  historyCsv,
  historyOfRecords,
  historySection,
} from '../../report/history.ts';
import { sectionsAsMarkdown } from '../../report/markdown.ts';
import { type RenderOptions, renderPage } from '../../report/page.ts';
import type { RunRecord } from '../../report/record.ts';
import { withSideNames } from '../../report/sides.ts';
import { UsageError } from '../../util/errors.ts';
import { EXIT } from '../errors.ts';
import type { Outcome, Terminal } from '../terminal.ts';

const jsonOf = (history: History) => ({ phase: 'Succeeded', history });

async function rendererOf(
  format: ReportFormat,
): Promise<(history: History, options: RenderOptions) => string> {
  if (format === 'junit') throw new UsageError('a JUnit report is of one run');
  if (format === 'html') return (await import('../../report/html/history.ts')).historyHtml;
  if (format === 'csv') return historyCsv;
  if (format === 'json') return (history) => renderJson(jsonOf(history));
  if (format === 'md') return (history) => sectionsAsMarkdown(history.map(historySection));
  return (history, options) => renderPage(history.map(historySection), options);
}

export async function history(
  records: (RunRecord & { run: string })[],
  format: ReportFormat,
  file: string | undefined,
  terminal: Terminal,
): Promise<Outcome> {
  const [render, cells] = [await rendererOf(format), historyOfRecords(records)];
  if (cells.length === 0) throw new UsageError('no finished run has a cell to show');
  const outcome = { exitCode: EXIT.done, json: jsonOf(cells) };
  // The runs may have had different references, which here share one name to stay in one table.
  const named = records.map((record) => withSideNames({ ...record, against: undefined }));
  const shown = format === 'csv' || format === 'json' ? cells : historyOfRecords(named);
  if (file === undefined) return { ...outcome, text: (style) => render(shown, style) };
  await writeFile(file, render(shown, { colour: false }));
  terminal.note(`wrote ${file}`);
  return outcome;
}

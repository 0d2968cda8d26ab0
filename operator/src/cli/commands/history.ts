/** `report` of several runs. */
import { writeFile } from 'node:fs/promises';
import { type Format, renderJson } from '../../report/formats.ts';
import {
  type History,
  historyCsv,
  historyMarkdown,
  historyOfRecords,
  historyTable,
} from '../../report/history.ts';
import type { RenderOptions } from '../../report/page.ts';
import type { RunRecord } from '../../report/record.ts';
import { UsageError } from '../../util/errors.ts';
import { EXIT } from '../errors.ts';
import type { Outcome, Terminal } from '../terminal.ts';

const jsonOf = (history: History) => ({ phase: 'Succeeded', history });

async function rendererOf(
  format: Format,
): Promise<(history: History, options: RenderOptions) => string> {
  if (format === 'junit') throw new UsageError('a JUnit report is of one run');
  if (format === 'html') return (await import('../../report/html/history.ts')).historyHtml;
  const json = (history: History) => renderJson(jsonOf(history));
  return { table: historyTable, md: historyMarkdown, csv: historyCsv, json }[format];
}

export async function history(
  records: (RunRecord & { run: string })[],
  format: Format,
  file: string | undefined,
  terminal: Terminal,
): Promise<Outcome> {
  const [render, cells] = [await rendererOf(format), historyOfRecords(records)];
  if (cells.length === 0) throw new UsageError('no finished run has a cell to show');
  const outcome = { exitCode: EXIT.done, json: jsonOf(cells) };
  if (file === undefined) return { ...outcome, text: (style) => render(cells, style) };
  await writeFile(file, render(cells, { colour: false }));
  terminal.note(`wrote ${file}`);
  return outcome;
}

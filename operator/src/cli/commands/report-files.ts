import { accessSync, constants, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { EXTENSIONS, type ReportFormat, formatOfFile, rendererOf } from '../../report/formats.ts';
import type { RunRecord } from '../../report/record.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import type { Terminal } from '../terminal.ts';

export interface ReportFile {
  file: string;
  format: ReportFormat;
}

/** Before the benchmark, so that a slip in a name does not cost its result. */
export function checkReportFile(flag: string, file: string, given?: ReportFormat): ReportFile {
  const format = given ?? formatOfFile(file);
  if (!format)
    throw new UsageError(`${flag} ${file}: its ending must be one of ${EXTENSIONS.join(', ')}`);
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    accessSync(existing ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw new UsageError(`${flag} ${file}: cannot be written: ${messageOf(error)}`);
  }
  return { file, format };
}

export async function saveReport(
  record: RunRecord,
  { file, format }: ReportFile,
  terminal: Terminal,
): Promise<void> {
  const render = await rendererOf(format);
  await writeFile(file, render(record, { colour: false }));
  terminal.note(`wrote ${file}`);
}

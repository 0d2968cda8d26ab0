/** Writes a Pipeline's answers to the user's machine, a row at a time. */
import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse';
import { stringify } from 'csv-stringify';
import { namesOf } from '../../api/check-pipeline.ts';
import {
  csvResultFile,
  MARKER_FILE,
  parquetResultFolder,
  typedResultFile,
} from '../../api/layout.ts';
import { markerSchema } from '../../api/report.ts';
import { noSuch } from '../../api/suggest.ts';
import { parquetOnlyResults } from '../../dataflow/plans.ts';
import { counted } from '../../util/numbers.ts';
import { inert } from '../../report/spreadsheet.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { parseJson } from '../../util/json.ts';
import { lines } from '../../util/lines.ts';
import { harmless, type Outcome, success, type Terminal } from '../terminal.ts';
import { MAX_PRINTED_ROWS, type PublishedResult } from './answers.ts';

export interface ResultOptions {
  name?: string;
  format: 'csv' | 'json';
  to: string;
  raw?: boolean;
}

/** Brings a stored file to a path on this machine. */
type Fetch = (stored: string, to: string) => Promise<void>;

export async function saveResults(
  published: PublishedResult[],
  fetch: Fetch,
  options: ResultOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const wanted = chosen(published, options.name);
  const scratch = await scratchIn(options.to);
  const files: { name: string; file: string; rows: number }[] = [];
  const warnings = [];
  for (const result of wanted) {
    const { name, rows } = result;
    terminal.progress(`saving ${name}`, counted(rows, 'row'));
    if (await isParquetOnly(result, fetch, scratch)) {
      const message = `result ${name} is too large for CSV and JSON; it is kept as Parquet in ${parquetResultFolder(result.folder, name)}`;
      if (wanted.length === 1) throw new Error(message);
      warnings.push({ reason: 'ResultTooLarge', message });
      continue;
    }
    const file = join(options.to, `${name}.${options.format}`);
    const { draft, formulas = 0 } = await drafted(result, fetch, scratch, options);
    await rename(draft, file);
    files.push({ name, file, rows });
    const message = `${file}: ${counted(formulas, 'value')} got an apostrophe in front, as a spreadsheet would run such text; --raw leaves it out`;
    if (formulas > 0) warnings.push({ reason: 'FormulaLikeText', message });
  }
  for (const { message } of warnings) terminal.note(`warning: ${message}`);
  const listing = files.map(({ file, rows }) => `${file} (${counted(rows, 'row')})\n`).join('');
  return success({ files, warnings }, () => harmless(listing));
}

function chosen(published: PublishedResult[], name: string | undefined): PublishedResult[] {
  if (published.length === 0)
    throw new UsageError(
      'the Pipeline has no answers: it has no query, or runThrough stops before them',
    );
  const wanted = published.filter((result) => name === undefined || result.name === name);
  if (wanted.length > 0) return wanted;
  throw new UsageError(`among the results, ${noSuch(name ?? '', namesOf(published))}`);
}

/** Beside the files, so that each appears whole, by a rename. It goes with the process. */
async function scratchIn(folder: string): Promise<string> {
  try {
    await mkdir(folder, { recursive: true });
    const scratch = await mkdtemp(join(folder, '.stagewatch-'));
    process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
    return scratch;
  } catch (error) {
    throw new UsageError(`--to ${folder}: cannot be written: ${messageOf(error)}`);
  }
}

async function isParquetOnly(
  result: PublishedResult,
  fetch: Fetch,
  scratch: string,
): Promise<boolean> {
  if (result.rows <= MAX_PRINTED_ROWS) return false;
  const copy = join(scratch, MARKER_FILE);
  await fetch(`${result.folder}/${MARKER_FILE}`, copy);
  const marker = parseJson(markerSchema, await readFile(copy, 'utf8')).data;
  return parquetOnlyResults(marker).includes(result.name);
}

async function drafted(
  { folder, name }: PublishedResult,
  fetch: Fetch,
  scratch: string,
  { format, raw }: ResultOptions,
): Promise<{ draft: string; formulas?: number }> {
  const [fetched, draft] = [join(scratch, 'fetched'), join(scratch, 'draft')];
  await fetch((format === 'csv' ? csvResultFile : typedResultFile)(folder, name), fetched);
  if (format === 'csv')
    return raw ? { draft: fetched } : { draft, formulas: await writeInert(fetched, draft) };
  await pipeline(jsonArray(fetched), createWriteStream(draft));
  return { draft };
}

/** Joins the rows as text: parsing them would round integers past 2^53. */
async function* jsonArray(file: string): AsyncGenerator<string> {
  let separator = '';
  yield '[';
  for await (const row of lines(createReadStream(file))) {
    yield `${separator}\n${row}`;
    separator = ',';
  }
  yield '\n]\n';
}

/** Returns how many values it changed. A null stays empty, and empty text stays `""`. */
async function writeInert(from: string, to: string): Promise<number> {
  let changed = 0;
  await pipeline(
    createReadStream(from),
    parse({
      cast(value, { quoting }) {
        const safe = inert(value);
        if (safe !== value) changed++;
        return value === '' && !quoting ? null : safe;
      },
    }),
    stringify({ record_delimiter: 'windows', quoted_match: [/^$/, /[\r\n]/] }),
    createWriteStream(to),
  );
  return changed;
}

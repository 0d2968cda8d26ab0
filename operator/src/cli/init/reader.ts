/** Runs the Java reader, so that init sees the very rows that ingest will. */
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import type { CsvOptions } from '../../api/dataset.ts';
import { javaEnvironment } from '../../toolchain/java.ts';
import { readerClassPath } from '../../toolchain/reader.ts';
import { UsageError } from '../../util/errors.ts';
import { lines } from '../../util/lines.ts';
import type { Heading, ColumnSelector } from './columns.ts';

/**
 * These make Java start quickly. Its slower code does not matter, since inference is slower still.
 */
const JAVA_OPTIONS = ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-XX:-UsePerfData'];

export interface SampledFile {
  name: string;
  path: string;
}

export interface Hints extends Pick<CsvOptions, 'delimiter' | 'encoding' | 'header' | 'escape'> {
  headerLine?: number;
}

export interface SampleRow {
  file: string;
  line: number;
  values: (string | null)[];
  malformed: boolean;
  delimiter: string;
}

export function readHeadings(files: SampledFile[], hints: Hints): Promise<Heading[]> {
  const { delimiter, encoding, header, headerLine, escape } = hints;
  return Array.fromAsync(
    ask<Heading>({ files, hints: { delimiter, encoding, header, headerLine, escape } }),
  );
}

/** Each file's rows, and then its warnings. */
export function readRows(
  files: SampledFile[],
  selectors: ColumnSelector[],
  { delimiter, encoding, header = true, escape, keepBlankLines }: CsvOptions,
): AsyncGenerator<SampleRow | { warnings: string[] }> {
  const columns = selectors.map(({ name, header, position }) => ({
    name,
    from: position ? [] : [header],
    position,
  }));
  return ask({ files, spec: { columns, delimiter, encoding, header, escape, keepBlankLines } });
}

/** The same for each line that is not blank, as a row of one value. */
export function readLines(files: SampledFile[], encoding?: string): ReturnType<typeof readRows> {
  return ask({ files, spec: { columns: [{ name: 'line', from: [] }], encoding, text: true } });
}

/** The reader names a study's settings, and there is no study yet. */
export function withFlags(message: string): string {
  return message.replace(/\b(set )?csv\.(delimiter|encoding)\b/g, (_, set?: string, name = '') =>
    set ? `give init --${String(name)}` : `--${String(name)}`,
  );
}

async function* ask<Answer extends object>(request: object): AsyncGenerator<Answer> {
  const options = [...JAVA_OPTIONS, '-cp', await readerClassPath()];
  const java = spawn('java', [...options, 'dev.stagewatch.reader.Survey'], {
    // Java spells file names as the locale does.
    env: { ...process.env, ...(await javaEnvironment()), LC_ALL: 'C.UTF-8' },
  });
  const ending = new Promise<Error | number | string | null>((resolve) => {
    java.on('error', resolve).on('close', (code, signal) => resolve(code ?? signal));
  });
  const log = text(java.stderr).catch(() => '');
  // If Java ends before it reads the request, its exit code reports the error.
  java.stdin.on('error', () => undefined).end(JSON.stringify(request));
  try {
    for await (const line of lines(java.stdout)) {
      // A crash cuts the last line off.
      if (!line.endsWith('}')) continue;
      const answer = JSON.parse(line) as Answer | { refusal: string };
      if ('refusal' in answer) throw new UsageError(withFlags(answer.refusal));
      yield answer;
    }
    const end = await ending;
    if (end !== 0) throw new Error(`the file reader failed (${String(end)})\n${await log}`.trim());
  } finally {
    java.kill();
  }
}

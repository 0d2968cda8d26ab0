import { typedResultFile } from '../../api/layout.ts';
import type { PipelineSpec, PipelineStatus } from '../../api/pipeline.ts';
import { resultsOf } from '../../api/query.ts';
import type { Warning } from '../../api/status.ts';

export const MAX_PRINTED_ROWS = 100_000;

export type ResultRow = Record<string, unknown>;

export interface Answers {
  results: Record<string, ResultRow[]>;
  warnings: Warning[];
}

export interface PublishedResult {
  name: string;
  /** The query's output. */
  folder: string;
  rows: number;
}

export function publishedResults(spec: PipelineSpec, status: PipelineStatus): PublishedResult[] {
  return spec.queries.flatMap((query) => {
    const output = status.outputs?.find(
      ({ kind, name }) => kind === 'results' && name === query.name,
    );
    if (!output) return [];
    return resultsOf(query).map(({ name }) => ({
      name,
      folder: output.path,
      rows: status.results?.[name] ?? 0,
    }));
  });
}

/** `read` gives the contents of files, one after another. */
export async function readAnswers(
  spec: PipelineSpec,
  status: PipelineStatus,
  read: (files: string[]) => Promise<Buffer>,
): Promise<Answers> {
  const published = publishedResults(spec, status).map((result) => ({
    ...result,
    file: typedResultFile(result.folder, result.name),
  }));
  const { fitting = [], tooLarge = [] } = Object.groupBy(published, ({ rows }) =>
    rows > MAX_PRINTED_ROWS ? 'tooLarge' : 'fitting',
  );
  const content = fitting.length > 0 ? await read(fitting.map(({ file }) => file)) : '';
  const rows = content.toString().split('\n').filter(Boolean).map(parseRow);
  const expected = fitting.reduce((sum, result) => sum + result.rows, 0);
  if (rows.length !== expected)
    throw new Error(`the results have ${rows.length} rows, but the Pipeline counted ${expected}`);
  return {
    results: Object.fromEntries(
      fitting.map((result) => [result.name, rows.splice(0, result.rows)]),
    ),
    warnings: tooLarge.map(({ name, folder, rows: count }) => ({
      reason: 'ResultTooLarge',
      message: `result ${name} has ${count} rows, past the ${MAX_PRINTED_ROWS} that are printed; it is in ${folder}; see the results command`,
    })),
  };
}

/** Node has had these since 21, but TypeScript's library does not know them yet. */
const exactJson = JSON as unknown as {
  parse: (
    text: string,
    revive: (key: string, value: unknown, context: { source: string }) => unknown,
  ) => ResultRow;
  rawJSON: (text: string) => unknown;
};

/** Keeps every digit of an integer that a double cannot hold. */
function parseRow(line: string): ResultRow {
  return exactJson.parse(line, (_key, value, { source }) =>
    typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(source)
      ? exactJson.rawJSON(source)
      : value,
  );
}

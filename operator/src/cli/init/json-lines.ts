/** A file with a JSON object on each line, as a text dataset whose columns take the line apart. */
import type { Column } from '../../api/dataset.ts';
import { UsageError } from '../../util/errors.ts';
import type { Survey } from './draft.ts';
import { columnNames } from './names.ts';
import { readLines, type SampleRow, type SampledFile } from './reader.ts';

const ROWS_PER_PROGRESS = 50_000;

export function isJsonLines(name: string): boolean {
  return /\.(jsonl?|ndjson)(\.gz)?$/i.test(name);
}

export async function surveyJsonLines(
  origin: string,
  files: SampledFile[],
  encoding: string | undefined,
  onProgress: (rows: number) => void,
): Promise<Survey> {
  const types = new Map<string, Column['type'] | undefined>();
  const warnings: string[] = [];
  let rows = 0;
  for await (const row of readLines(files, encoding)) {
    if ('warnings' in row) {
      warnings.push(...row.warnings);
      continue;
    }
    if (++rows % ROWS_PER_PROGRESS === 0) onProgress(rows);
    for (const [key, type] of typesOf(row)) types.set(key, wider(types.get(key), type));
  }
  if (types.size === 0) throw new UsageError(`${origin}: is empty`);
  const names = columnNames([...types.keys()]);
  const columns = [...types].map(([header, type = 'string'], index) => {
    const name = names[index] ?? '';
    return { name, header, type, expr: memberOf(name, header) };
  });
  return { csv: {}, text: { encoding }, columns, rows, malformed: 0, warnings };
}

/** An object or an array stays JSON, as text. */
function typesOf({ file, line, values }: SampleRow): [string, Column['type'] | undefined][] {
  const refusal = `${file}, line ${line}: is not a JSON object, and each line must be one`;
  let parsed: unknown;
  try {
    parsed = JSON.parse(
      values[0] ?? '',
      (_, value: unknown, { source = '' }: { source?: string } = {}) =>
        typeof value === 'number' && /^-?\d+$/.test(source) ? BigInt(source) : value,
    );
  } catch {
    throw new UsageError(refusal);
  }
  if (typeof parsed !== 'object' || !parsed || Array.isArray(parsed)) throw new UsageError(refusal);
  return Object.entries(parsed).map(([key, value]) => [key, typeOf(value)]);
}

function typeOf(value: unknown): Column['type'] | undefined {
  if (value === null) return undefined;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'long' : 'string';
  if (typeof value === 'number') return 'double';
  return typeof value === 'boolean' ? 'boolean' : 'string';
}

function wider(a?: Column['type'], b?: Column['type']): Column['type'] | undefined {
  if (!a || !b || a === b) return a ?? b;
  return [a, b].sort().join() === 'double,long' ? 'double' : 'string';
}

function memberOf(column: string, key: string): string {
  const text = key.replace(/[\\']/g, '\\$&').replaceAll('$', '\\u0024');
  return `from_json(\`${column}\`, 'map<string,string>', map('mode', 'FAILFAST'))['${text}']`;
}

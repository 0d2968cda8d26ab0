/** Reads a run from JSON that `bench`, `report` or `kubectl get` printed. */
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { runStatusSchema } from '../../api/benchmark-run.ts';
import { formatProblem, parseAt } from '../../api/parse.ts';
import { JSON_SCHEMA_VERSION } from '../../report/formats.ts';
import { provenanceOf, recordOf, type RunRecord, runRecordSchema } from '../../report/record.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { readText } from '../study/documents.ts';

export const STDIN = '-';
const PROBLEMS_SHOWN = 10;

const resourceSchema = z.object({
  metadata: z.object({
    name: z.string(),
    annotations: z.record(z.string(), z.string()).optional(),
  }),
  spec: z.record(z.string(), z.unknown()),
  status: runStatusSchema.default({}),
});

export async function readSavedRun(file: string): Promise<RunRecord> {
  const name = file === STDIN ? 'stdin' : file;
  const value = toJson(name, file === STDIN ? await text(process.stdin) : await readText(file));
  const { kind, schemaVersion, cells, failure } = z.looseObject({}).safeParse(value).data ?? {};
  if (kind === 'BenchmarkRun') {
    const { metadata, spec, status } = checked(name, resourceSchema, value);
    return recordOf(status, { ...provenanceOf(metadata), spec });
  }
  if (typeof schemaVersion === 'number' && schemaVersion > JSON_SCHEMA_VERSION)
    throw new UsageError(
      `${name}: has schemaVersion ${schemaVersion}, and this Stagewatch reads ${JSON_SCHEMA_VERSION}; upgrade it`,
    );
  if (schemaVersion !== JSON_SCHEMA_VERSION || (cells ?? failure) === undefined)
    throw new UsageError(`${name}: is not a benchmark's JSON; save one with bench --save run.json`);
  return checked(name, runRecordSchema, value);
}

function toJson(name: string, content: string): unknown {
  try {
    return JSON.parse(content);
  } catch (error) {
    throw new UsageError(
      `${name}: ${content.trim() ? `is not JSON: ${messageOf(error)}` : 'is empty'}`,
    );
  }
}

function checked<S extends z.ZodType>(name: string, schema: S, value: unknown): z.output<S> {
  const parsed = parseAt([], schema, value);
  if (!parsed.problems) return parsed.value;
  const shown = parsed.problems.slice(0, PROBLEMS_SHOWN);
  throw new UsageError(...shown.map((one) => `${name}: ${formatProblem(one)}`));
}

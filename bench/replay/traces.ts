/** The times of consecutive trials of one query in fresh applications, to replay designs on. */
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';

/** Seconds of each trial, by application. */
export type Traces = number[][];

export type Random = () => number;

/** Where a fork outlasts its trace, it draws from this many of the last trials. */
const TAIL = 24;

export const QUIET_TRACES = join(import.meta.dirname, 'traces/quiet.csv');
export const BUSY_TRACES = join(import.meta.dirname, 'traces/busy.csv');

/** A CSV file with the columns `application` and `seconds`, in the order of the trials. */
export function readTraces(file: string): Traces {
  const rows = parse<{ application: string; seconds: string }>(readFileSync(file), {
    columns: true,
  });
  return [...Map.groupBy(rows, ({ application }) => application).values()].map((trials) =>
    trials.map(({ seconds }) => Number(seconds)),
  );
}

/** Uniform between 0 and 1, by the Park-Miller generator. */
export function seeded(seed: string): Random {
  const modulus = 2 ** 31 - 1;
  let state = (parseInt(hash('sha256', seed).slice(0, 12), 16) % (modulus - 1)) + 1;
  return () => (state = (state * 48_271) % modulus) / modulus;
}

export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** The trials of one application, drawn at random, for as long as they are asked for. */
export function application(traces: Traces, random: Random): () => number {
  const trace = traces[Math.floor(random() * traces.length)] ?? [];
  let trial = 0;
  return () => {
    const at = trial < trace.length ? trial : trace.length - 1 - Math.floor(random() * TAIL);
    trial++;
    return trace[at] ?? NaN;
  };
}

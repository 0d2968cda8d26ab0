import { announce } from '../operator/src/toolchain/messages.js';
import type { Stack } from './cluster/stack.ts';
import type { Line } from './line.ts';

export interface Measurement {
  needsCluster: boolean;
  /** Unless the command line says otherwise. */
  rounds: number;
  /** For those that `--quick` takes. */
  quickRounds?: number;
  /** Called first, since nothing can be fetched from inside a sealed node. */
  fetchTools?: () => Promise<unknown>;
  run: (rounds: number) => Promise<Line[]>;
}

/** These share one stack, on which the study's Pipeline has run. */
export interface StackMeasurement extends Omit<Measurement, 'run'> {
  needsCluster: true;
  runOn: (stack: Stack, rounds: number) => Promise<Line[]>;
}

/**
 * Runs every side once a round, one at a time. The order turns around from round to round, so that
 * a machine that drifts favours no side. Each sample goes to stderr.
 */
export async function interleave<Samples extends Record<string, unknown>>(
  rounds: number,
  sides: { [Side in keyof Samples]: (round: number) => Promise<Samples[Side]> },
): Promise<{ [Side in keyof Samples]: Samples[Side][] }> {
  const names = Object.keys(sides);
  const samples = Object.fromEntries(names.map((name) => [name, [] as unknown[]]));
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      const sample = await sides[name]?.(round);
      samples[name]?.push(sample);
      announce(`Round ${round + 1} of ${rounds}, ${name}: ${JSON.stringify(sample, rounded)}`);
    }
  }
  return samples as { [Side in keyof Samples]: Samples[Side][] };
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function rounded(_key: string, value: unknown): unknown {
  return typeof value === 'number' ? Number(value.toPrecision(4)) : value;
}

/** The one way into the engine, for `bench`, `compare` and `tune`. Each place is loaded on use. */
import type { LocalOptions } from '../../local/runtime.ts';
import type { LineOptions } from '../../local/setups.ts';
import type { RunRecord } from '../../report/record.ts';
import type { ClusterOptions } from '../remote/connection.ts';
import type { Benchmark } from '../study/benchmark.ts';
import type { Outcome, Terminal } from '../terminal.ts';

export interface PlaceOptions extends ClusterOptions, LocalOptions, LineOptions {
  local?: boolean;
}

export function isOnThisMachine({ local, asTyped }: PlaceOptions): boolean {
  return Boolean(local) || Boolean(asTyped);
}

export async function measureBenchmark(
  benchmark: Benchmark,
  options: PlaceOptions,
  terminal: Terminal,
  outcomeOf?: (record: RunRecord) => Outcome,
): Promise<Outcome> {
  const bench = isOnThisMachine(options)
    ? (await import('./local.ts')).benchLocally
    : (await import('./bench.ts')).benchOnCluster;
  return bench(benchmark, options, terminal, outcomeOf);
}

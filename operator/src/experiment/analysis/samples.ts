import type { CellSamples, ForkResult } from '../../api/report.ts';

export interface FinishedFork {
  setup: string;
  round: number;
  result: ForkResult;
}

export type RoundSamples = CellSamples & { round: number };

/** What each fork reported of each cell, by the cell's ID and in the order of the rounds. */
export function samplesByCell(forks: readonly FinishedFork[]): Map<string, RoundSamples[]> {
  const samples = forks
    .toSorted((a, b) => a.round - b.round)
    .flatMap(({ round, result }) => result.cells.map((cell) => ({ ...cell, round })));
  return Map.groupBy(samples, ({ id }) => id);
}

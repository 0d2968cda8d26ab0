import type { CellSamples, ForkResult } from '../../api/report.ts';

export interface FinishedFork {
  setup: string;
  round: number;
  result: ForkResult;
}

/** What each fork reported of each cell, by the cell's ID. Round order is what pairs two cells. */
export function samplesByCell(forks: readonly FinishedFork[]): Map<string, CellSamples[]> {
  const samples = forks.toSorted((a, b) => a.round - b.round).flatMap(({ result }) => result.cells);
  return Map.groupBy(samples, ({ id }) => id);
}

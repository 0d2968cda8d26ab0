import type { RunStatus } from '../../api/benchmark-run.ts';

/** What a later run is held against. Release 0.1.0 had the counts of trials in the spec alone. */
export function asBaseline(
  { cells, answers, environment }: RunStatus,
  { warmups, repetitions }: { warmups?: number; repetitions?: number },
): Pick<RunStatus, 'cells' | 'answers' | 'environment'> {
  return { cells: cells?.map((cell) => ({ warmups, repetitions, ...cell })), answers, environment };
}

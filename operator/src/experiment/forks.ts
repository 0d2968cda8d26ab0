import type { RunSpec } from '../api/benchmark-run.ts';
import type { JobOutcome } from '../api/task.ts';
import type { FinishedFork } from './analysis/samples.ts';

export interface RecordedFork extends FinishedFork {
  report: string;
  outcome: JobOutcome;
  attempts: number;
}

/** A cell that took its Spark application down. The fork is run again without it. */
export interface CrashedCell {
  cell: string;
  message: string;
}

const ENDS_OF_AN_APPLICATION = ['OutOfMemory', 'ExecutorLost', 'DriverLost', 'TrialNotCancelled'];

/** Undefined where the failure ends the run. */
export function crashedCellOf(
  { onCellFailure }: RunSpec,
  { reason, cell, message }: { reason: string; cell?: string; message: string },
  earlier: CrashedCell[],
): CrashedCell | undefined {
  const goesOn = onCellFailure === 'continue' && ENDS_OF_AN_APPLICATION.includes(reason);
  return goesOn && cell && !earlier.some((each) => each.cell === cell)
    ? { cell, message }
    : undefined;
}

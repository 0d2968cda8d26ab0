import type { JobOutcome } from '../api/task.ts';
import type { FinishedFork } from './analysis/samples.ts';

export interface RecordedFork extends FinishedFork {
  report: string;
  outcome: JobOutcome;
  attempts: number;
}

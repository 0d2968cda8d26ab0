import type { ForkResult } from '../api/report.ts';
import type { JobOutcome, TaskState } from '../api/task.ts';

import type { FinishedFork } from './analysis/summary.ts';
import type { Slot } from './design/schedule.ts';

export interface RecordedFork extends FinishedFork {
  report: string;
  outcome: JobOutcome;
  attempts: number;
}

export interface CurrentFork {
  slot: Slot;
  /** Its number among the run's forks, from 1. */
  number: number;
  state: Exclude<TaskState<ForkResult>, { is: 'succeeded' }>;
}

export interface ForkWalk {
  finished: RecordedFork[];
  /** Absent once every fork has run. */
  current?: CurrentFork;
  /** The current one and those after it. */
  left: Slot[];
}

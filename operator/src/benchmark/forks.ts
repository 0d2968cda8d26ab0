/** Walks a run's forks in order, as far as the attempts that exist allow. */
import type { FinishedFork } from '../analysis/summary.ts';
import type { BenchmarkRun, RunSpec } from '../api/benchmark-run.ts';
import { type ForkResult, forkResultSchema } from '../api/report.ts';
import type { JobOutcome } from '../jobs/outcome.ts';
import { type Attempts, type Task, type TaskState, taskState } from '../jobs/task.ts';
import type { Experiment } from './cell.ts';
import { runStem } from './lifecycle.ts';
import { FORK } from './observe.ts';
import { cellsLeft, droppedBy, type Slot, slotsOf, withWork } from './schedule.ts';

export interface RecordedFork extends FinishedFork {
  report: string;
  outcome: JobOutcome;
  attempts: number;
}

export interface CurrentFork {
  slot: Slot;
  task: Task;
  state: Exclude<TaskState<ForkResult>, { is: 'succeeded' }>;
}

export interface ForkWalk {
  finished: RecordedFork[];
  /** Absent once every fork has run. */
  current?: CurrentFork;
  /** The current one and those after it. */
  left: Slot[];
}

export function walkForks(
  run: BenchmarkRun,
  spec: RunSpec,
  experiment: Experiment,
  attempts: Attempts,
): ForkWalk {
  const slots = slotsOf(experiment, spec);
  const finished: RecordedFork[] = [];
  const dropped = new Set<string>();
  for (const [index, slot] of slots.entries()) {
    if (cellsLeft(slot, dropped).length === 0) continue;
    const task = { name: `${runStem(run)}-fork${index + 1}`, component: FORK };
    const state = taskState(task, attempts, forkResultSchema);
    if (state.is !== 'succeeded')
      return {
        finished,
        current: { slot, task, state },
        left: withWork(slots.slice(index), finished),
      };
    const { result, report, outcome } = state;
    finished.push({
      setup: slot.setup.name,
      round: slot.round,
      result,
      report,
      outcome,
      attempts: state.attempts,
    });
    for (const id of droppedBy(finished.slice(-1))) dropped.add(id);
  }
  return { finished, left: [] };
}

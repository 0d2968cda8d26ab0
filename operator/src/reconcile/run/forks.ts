/** Walks a run's forks in order, as far as the attempts that exist allow. */
import type { BenchmarkRun, RunSpec } from '../../api/benchmark-run.ts';
import { forkResultSchema } from '../../api/report.ts';
import { type Attempts, FORK, type Task, taskState } from '../../cluster/jobs/task.ts';
import { runStem } from '../../cluster/run-lifecycle.ts';
import type { Experiment } from '../../experiment/design/cell.ts';
import { cellsLeft, droppedBy, slotsOf, withWork } from '../../experiment/design/schedule.ts';
import type { ForkWalk, RecordedFork } from '../../experiment/forks.ts';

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
    const task = forkTask(run, index + 1);
    const state = taskState(task, attempts, forkResultSchema);
    if (state.is !== 'succeeded')
      return {
        finished,
        current: { slot, number: index + 1, state },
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

export function forkTask(run: BenchmarkRun, number: number): Task {
  return { name: `${runStem(run)}-fork${number}`, component: FORK };
}

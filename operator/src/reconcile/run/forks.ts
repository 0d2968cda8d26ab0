/** Walks a run's forks in order, as far as the attempts that exist allow. */
import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import { forkResultSchema } from '../../api/report.ts';
import { type Attempts, FORK, type Task, taskState } from '../../cluster/jobs/task.ts';
import { runStem } from '../../cluster/run-lifecycle.ts';
import type { Design } from '../../experiment/design/cell.ts';
import type { Slot } from '../../experiment/design/order.ts';
import type { Findings } from '../../experiment/findings.ts';
import type { RecordedFork } from '../../experiment/forks.ts';
import { nextFork } from '../../experiment/next-fork.ts';

export function walkForks(
  run: BenchmarkRun,
  design: Design,
  attempts: Attempts,
): Pick<Findings, 'finished' | 'next' | 'state'> {
  const finished: RecordedFork[] = [];
  for (;;) {
    const next = nextFork(design, finished);
    if (next.stopped) return { finished, next };
    const state = taskState(forkTask(run, next.slot), attempts, forkResultSchema);
    if (state.is !== 'succeeded') return { finished, next, state };
    const { result, report, outcome } = state;
    const { setup, round } = next.slot;
    finished.push({ setup: setup.name, round, result, report, outcome, attempts: state.attempts });
  }
}

export function forkTask(run: BenchmarkRun, { number }: Slot): Task {
  return { name: `${runStem(run)}-fork${number}`, component: FORK };
}

/** Walks a run's forks in order, as far as the attempts that exist allow. */
import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import { forkResultSchema } from '../../api/report.ts';
import { runStem } from '../../api/run-storage.ts';
import { type Attempts, FORK, type Task, taskState } from '../../cluster/jobs/task.ts';
import type { Design } from '../../experiment/design/cell.ts';
import type { Findings } from '../../experiment/findings.ts';
import { type CrashedCell, crashedCellOf, type RecordedFork } from '../../experiment/forks.ts';
import { type DueFork, forkName, nextFork } from '../../experiment/next-fork.ts';

export function walkForks(
  run: BenchmarkRun,
  design: Design,
  attempts: Attempts,
): Pick<Findings, 'finished' | 'next' | 'state'> {
  const finished: RecordedFork[] = [];
  let crashedCells: CrashedCell[] = [];
  for (;;) {
    const planned = nextFork(design, finished);
    if (planned.stopped) return { finished, next: planned };
    const next = { ...planned, crashedCells };
    const state = taskState(forkTask(run, next), attempts, forkResultSchema);
    const crashedCell =
      state.is === 'failed' && crashedCellOf(design.spec, state.failure, crashedCells);
    crashedCells = crashedCell ? [...crashedCells, crashedCell] : [];
    if (crashedCell) continue;
    if (state.is !== 'succeeded') return { finished, next, state };
    const { result, report, outcome } = state;
    const { setup, round } = next.slot;
    finished.push({ setup: setup.name, round, result, report, outcome, attempts: state.attempts });
  }
}

export function forkTask(run: BenchmarkRun, due: DueFork): Task {
  return { name: `${runStem(run)}-${forkName(due)}`, component: FORK };
}

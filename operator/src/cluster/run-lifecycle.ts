/** Where a run stands, from the run alone. */
import type { BenchmarkRun } from '../api/benchmark-run.ts';
import { runStem } from '../api/run-storage.ts';
import { isTrue } from '../kube/conditions.ts';

export const ADMITTED = 'Admitted';

export function pipelineNameOf(run: BenchmarkRun): string {
  return run.spec.pipelineRef?.name ?? runStem(run);
}

export function isFinished(run: BenchmarkRun): boolean {
  return isTrue(run, 'Complete') || isTrue(run, 'Failed');
}

/** It has left the queue, and holds one of the operator's turns. */
export function isActive(run: BenchmarkRun): boolean {
  return isTrue(run, ADMITTED) && !isFinished(run) && !run.metadata.deletionTimestamp;
}

export function pinnedBy(run: BenchmarkRun): string[] {
  return isFinished(run) ? [] : (run.status?.pinned ?? []);
}

/** While a run measures, its Pipeline changes nothing and runs no stage. */
export function isMeasuring(run: BenchmarkRun): boolean {
  return isActive(run) && pinnedBy(run).length > 0;
}

export const QUEUED = 'Queued';

/** A run that is suspended, or waits for a missing object, keeps no other waiting. */
export function isQueued(run: BenchmarkRun): boolean {
  if (isActive(run) || isFinished(run) || run.spec.suspend || run.metadata.deletionTimestamp)
    return false;
  return run.status === undefined || run.status.waiting?.reason === QUEUED;
}

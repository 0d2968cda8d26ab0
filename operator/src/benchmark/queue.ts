/** First come, first served. The queue is not stored anywhere: it is read off the runs themselves. */
import type { BenchmarkRun } from '../api/benchmark-run.ts';
import { keyOf } from '../kube/objects.ts';
import { isActive, isFinished, isMeasuring, pipelineNameOf } from './lifecycle.ts';

export const QUEUED = 'Queued';

/** A run that is suspended, or waits for a missing object, keeps no other waiting. */
export function isQueued(run: BenchmarkRun): boolean {
  if (isActive(run) || isFinished(run) || run.spec.suspend || run.metadata.deletionTimestamp)
    return false;
  return run.status === undefined || run.status.waiting?.reason === QUEUED;
}

export interface Place {
  /** From 1. */
  position: number;
  /** A run that has to finish first. */
  behind: BenchmarkRun;
}

/** Nothing, when it is the run's turn. */
export function placeInQueue(
  run: BenchmarkRun,
  all: BenchmarkRun[],
  turns: number,
): Place | undefined {
  const others = all.filter(({ metadata }) => metadata.uid !== run.metadata.uid);
  const ahead = others.filter((other) => isQueued(other) && arrival(other) < arrival(run));
  const holders = others.filter(isActive);
  // Give the free turns to those ahead, as their own passes will.
  const waiting = ahead
    .sort((a, b) => (arrival(a) < arrival(b) ? -1 : 1))
    .filter((other) => {
      const blocked = blockerOf(other, holders, turns) !== undefined;
      if (!blocked) holders.push(other);
      return blocked;
    });
  const behind = blockerOf(run, holders, turns);
  return behind && { position: waiting.length + 1, behind };
}

/** Two runs never share a Pipeline, however many turns there are. */
function blockerOf(
  run: BenchmarkRun,
  holders: BenchmarkRun[],
  turns: number,
): BenchmarkRun | undefined {
  if (holders.length >= turns) return holders[0];
  return holders.find((holder) => sharePipeline(holder, run));
}

/** Should a lost write ever admit two runs on one Pipeline, one of them queues again. */
export function mustYield(run: BenchmarkRun, all: BenchmarkRun[]): boolean {
  const rivals = all.filter((other) => isActive(other) && sharePipeline(other, run));
  return rivals.some((rival) => isMeasuring(rival) || arrival(rival) < arrival(run));
}

function sharePipeline(a: BenchmarkRun, b: BenchmarkRun): boolean {
  return a.metadata.namespace === b.metadata.namespace && pipelineNameOf(a) === pipelineNameOf(b);
}

function arrival(run: BenchmarkRun): string {
  return `${run.metadata.creationTimestamp ?? ''} ${keyOf(run)}`;
}

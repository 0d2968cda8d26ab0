/** First come, first served. The queue is not stored anywhere: it is read off the runs themselves. */
import type { BenchmarkRun } from '../api/benchmark-run.ts';
import { describe, describeTo, keyOf } from '../kube/objects.ts';
import { perObject } from '../util/memo.ts';
import { isActive, isFinished, isMeasuring, pipelineNameOf } from './lifecycle.ts';

export const QUEUED = 'Queued';

const EXACT_PLACES = 10;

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

interface ShownPlace {
  position: number;
  object: string;
  isExact: boolean;
}

/** Nothing, when it is the run's turn. */
export function placeInQueue(
  run: BenchmarkRun,
  all: BenchmarkRun[],
  turns: number,
): Place | undefined {
  const others = all.filter(({ metadata }) => metadata.uid !== run.metadata.uid);
  const ahead = others.filter((other) => isQueued(other) && arrival(other) < arrival(run));
  return placesOf([...ahead, run], others.filter(isActive), turns).get(run);
}

/** Gives the free turns to the earliest, as their own passes will. The others get a place. */
function placesOf(
  queued: BenchmarkRun[],
  active: BenchmarkRun[],
  turns: number,
): Map<BenchmarkRun, Place> {
  const holders = [...active];
  const places = new Map<BenchmarkRun, Place>();
  for (const run of queued.toSorted((a, b) => (arrival(a) < arrival(b) ? -1 : 1))) {
    const behind = blockerOf(run, holders, turns);
    if (behind) places.set(run, { position: places.size + 1, behind });
    else holders.push(run);
  }
  return places;
}

/**
 * What a run's status says of its place. Far back it is rounded up to one significant digit and
 * names no other run, so that a step of a queue of 1,000 rewrites 27 of them and not all.
 */
export function shownPlace(run: BenchmarkRun, { position, behind }: Place): ShownPlace {
  if (position <= EXACT_PLACES) return { position, object: describeTo(run, behind), isExact: true };
  const step = 10 ** (String(position).length - 1);
  return { position: Math.ceil(position / step) * step, object: describe(run), isExact: false };
}

/** The queued runs whose turn has come, and those whose status no longer shows their place. */
export function queueMoves(
  all: BenchmarkRun[],
  turns: number,
): Record<'due' | 'moved', Set<BenchmarkRun>> {
  const queued = all.filter(isQueued);
  const places = placesOf(queued, all.filter(isActive), turns);
  const moved = new Set<BenchmarkRun>();
  for (const [run, place] of places) {
    const { position, object } = shownPlace(run, place);
    const { progress, waiting } = run.status ?? {};
    if (progress?.queuePosition !== position || waiting?.object !== object) moved.add(run);
  }
  return { due: new Set(queued.filter((run) => !places.has(run))), moved };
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

const arrival = perObject(
  (run: BenchmarkRun) => `${run.metadata.creationTimestamp ?? ''} ${keyOf(run)}`,
);

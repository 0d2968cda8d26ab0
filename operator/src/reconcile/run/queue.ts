/**
 * Namespaces take turns, and in each the first to come is served first. The queue is not stored
 * anywhere: it is read off the runs themselves.
 */
import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import {
  ADMITTED,
  isActive,
  isMeasuring,
  isQueued,
  pipelineNameOf,
} from '../../cluster/run-lifecycle.ts';
import { findCondition } from '../../kube/conditions.ts';
import { describe, describeTo, keyOf } from '../../kube/objects.ts';
import { perObject } from '../../util/memo.ts';

const EXACT_POSITIONS = 10;

export interface QueuePosition {
  /** From 1. */
  position: number;
  /** A run that has to finish first. */
  behind: BenchmarkRun;
}

interface ShownPosition {
  position: number;
  object: string;
  isExact: boolean;
}

/** Nothing, when it is the run's turn. */
export function positionInQueue(
  run: BenchmarkRun,
  all: BenchmarkRun[],
  turns: number,
): QueuePosition | undefined {
  const others = all.filter(({ metadata }) => metadata.uid !== run.metadata.uid);
  const line = inOrder([...others.filter(isQueued), run], [...others, run]);
  return positionsOf(line.slice(0, line.indexOf(run) + 1), others.filter(isActive), turns).get(run);
}

/** Each namespace's first, then each one's second. The one that has waited longest for a turn leads. */
function inOrder(queued: BenchmarkRun[], all: BenchmarkRun[]): BenchmarkRun[] {
  const served = new Map<string, string>();
  for (const run of all.filter(hasHadTurn)) {
    const { namespace } = run.metadata;
    const time = findCondition(run, ADMITTED)?.lastTransitionTime ?? '';
    if (time > (served.get(namespace) ?? '')) served.set(namespace, time);
  }
  const arrived = queued.toSorted((a, b) => (arrival(a) < arrival(b) ? -1 : 1));
  const places = [...Map.groupBy(arrived, ({ metadata }) => metadata.namespace)].flatMap(
    ([namespace, own]) => {
      // Within one second, a turn counts as the later.
      const times = [
        ...(served.has(namespace) ? [`${served.get(namespace) ?? ''}~`] : []),
        ...own.slice(0, 1).map(arrival),
      ];
      const since = times.sort().at(-1) ?? '';
      return own.map((run, round) => ({ run, round, since }));
    },
  );
  return places
    .sort((a, b) => a.round - b.round || Number(a.since > b.since) - Number(a.since < b.since))
    .map(({ run }) => run);
}

export function hasHadTurn({ status }: BenchmarkRun): boolean {
  return status?.startTime !== undefined;
}

/** Gives the free turns to the first in line, as their own passes will. The others get a place. */
function positionsOf(
  queued: BenchmarkRun[],
  active: BenchmarkRun[],
  turns: number,
): Map<BenchmarkRun, QueuePosition> {
  const holders = [...active];
  const places = new Map<BenchmarkRun, QueuePosition>();
  for (const run of queued) {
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
export function shownPosition(
  run: BenchmarkRun,
  { position, behind }: QueuePosition,
): ShownPosition {
  if (position <= EXACT_POSITIONS)
    return { position, object: describeTo(run, behind), isExact: true };
  const step = 10 ** (String(position).length - 1);
  return { position: Math.ceil(position / step) * step, object: describe(run), isExact: false };
}

/** The queued runs whose turn has come, and those whose status no longer shows their place. */
export function queueMoves(
  all: BenchmarkRun[],
  turns: number,
): Record<'due' | 'moved', Set<BenchmarkRun>> {
  const queued = all.filter(isQueued);
  const places = positionsOf(inOrder(queued, all), all.filter(isActive), turns);
  const moved = new Set<BenchmarkRun>();
  for (const [run, place] of places) {
    const { position, object } = shownPosition(run, place);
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

/** When a run has to let another namespace have its turn. With none waiting, it never has to. */
import type { Failure, Waiting } from '../../api/status.ts';
import { hasEnded } from '../../cluster/jobs/outcome.ts';
import { ADMITTED, isActive, isQueued } from '../../cluster/run-lifecycle.ts';
import { findCondition } from '../../kube/conditions.ts';
import { POD_REFUSED } from '../../kube/readiness.ts';
import { secondsSince } from '../../util/time.ts';
import { toSeconds } from '../../util/units.ts';
import type { ObservedRun } from './observe.ts';
import { STUCK } from './prerequisites.ts';
import { hasHadTurn } from './queue.ts';

const BLOCKS = ['Refused', POD_REFUSED, 'NotFound', ...STUCK];
const WORKING = ['PipelineRunning', 'Busy'];
/** For any other wait, such as for a node that an autoscaler is starting. */
const PATIENCE_SECONDS = 300;
/** Or two runs that cannot start would hand the turn back and forth without a pause. */
const LEAST_TURN_SECONDS = 30;

export interface TurnEnd {
  /** Why it is over. */
  why?: string;
  failure?: Failure;
  recheckSeconds?: number;
}

export function endOfTurn(observed: ObservedRun, waiting: Waiting | undefined, now: Date): TurnEnd {
  const { run, allRuns } = observed;
  const rivals = isActive(run)
    ? allRuns.filter(
        (other) => isQueued(other) && other.metadata.namespace !== run.metadata.namespace,
      )
    : [];
  if (rivals.length === 0) return {};
  const held = secondsSince(findCondition(run, ADMITTED)?.lastTransitionTime ?? '', now);
  const capped = atCap(observed, held, now);
  if (!waiting || WORKING.includes(waiting.reason) || (capped.why ?? capped.failure)) return capped;
  const byNamespace = Map.groupBy(rivals, ({ metadata }) => metadata.namespace);
  const isAnyNew = [...byNamespace.values()].some((own) => !own.some(hasHadTurn));
  const patience = BLOCKS.includes(waiting.reason) ? 0 : PATIENCE_SECONDS;
  const left = Math.max(
    patience - secondsSince(waiting.since, now),
    isAnyNew ? 0 : LEAST_TURN_SECONDS - held,
  );
  return left > 0
    ? { recheckSeconds: Math.min(left, capped.recheckSeconds ?? Infinity) }
    : { why: `it cannot start: ${waiting.message}` };
}

/** A fork that has begun may finish, so that no work is lost, unless it alone outlasts a turn. */
function atCap({ settings: { maxTurn }, children }: ObservedRun, held: number, now: Date): TurnEnd {
  if (!maxTurn) return {};
  const seconds = toSeconds(maxTurn);
  if (held < seconds) return { recheckSeconds: seconds - held };
  const fork = children.jobs.find((job) => !hasEnded(job));
  if (!fork) return { why: `a turn lasts ${maxTurn}` };
  const left = seconds - secondsSince(fork.metadata.creationTimestamp ?? '', now);
  if (left > 0) return { recheckSeconds: left };
  const message = `one fork took more than ${maxTurn}, the chart's maxTurn, while other namespaces waited; measure less in each fork`;
  return { failure: { stage: 'benchmark', reason: 'TurnExceeded', message } };
}

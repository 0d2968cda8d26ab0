import { formatProblem, type Problem } from '../../api/parse.ts';
import type { Failure, Waiting } from '../../api/status.ts';
import type { Obstacle } from '../../kube/readiness.ts';
import { secondsSince, toTimestamp } from '../../util/time.ts';
import type { Action } from './actions.ts';

/** A wait ends in failure at the start time-out, unless it is for work that has deadlines of its own. */
export interface Wait extends Obstacle {
  openEnded?: boolean;
  /** In place of the start time-out. */
  patienceSeconds?: number;
  /** To blame when it runs out, if not the waiter's own. */
  stage?: string;
}

/** What to do next, and what to say of it. */
export interface Step<Status> {
  actions: Action[];
  status: Status;
  wait?: Wait;
  failure?: Failure;
}

export interface Decision<Status> {
  actions: Action[];
  status: Status;
  /** When time alone will change the decision. */
  recheckSeconds?: number;
}

export function invalidSpec(problems: Problem[]): Failure {
  const message = problems.slice(0, 20).map(formatProblem).join('\n');
  return { stage: 'spec', reason: 'InvalidSpec', message };
}

export function missing(object: string): Obstacle {
  return { object, reason: 'NotFound', message: `${object} does not exist` };
}

export interface TimedWait {
  waiting?: Waiting;
  overdue?: Failure;
  recheckSeconds?: number;
}

/** The clock runs for as long as the same object is waited for, but its hours of work do not count. */
function continues(previous: Waiting, { object, reason }: Wait): boolean {
  return previous.object === object && (previous.reason === 'Busy') === (reason === 'Busy');
}

export function timeWait(
  wait: Wait | undefined,
  previous: Waiting | undefined,
  limit: { seconds: number; stage: string },
  now: Date,
): TimedWait {
  if (!wait) return {};
  const { reason, object, message, logTail } = wait;
  const since = previous && continues(previous, wait) ? previous.since : toTimestamp(now);
  const waiting = { reason, object, message, since };
  if (wait.openEnded) return { waiting };
  const seconds = wait.patienceSeconds ?? limit.seconds;
  const left = seconds - secondsSince(since, now);
  if (left > 0) return { waiting, recheckSeconds: left };
  const overdue = `gave up after ${seconds} seconds: ${message}`;
  return {
    waiting,
    overdue: {
      stage: wait.stage ?? limit.stage,
      reason: reason === 'Starting' ? 'StartTimeout' : reason,
      message: overdue,
      logTail,
    },
  };
}

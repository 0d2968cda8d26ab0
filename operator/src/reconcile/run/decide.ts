import {
  type BenchmarkRun,
  type RunSpec,
  runSpecSchema,
  type RunStatus,
} from '../../api/benchmark-run.ts';
import { parseAt } from '../../api/parse.ts';
import { DEFAULT_START_TIMEOUT } from '../../api/pipeline.ts';
import { wholeStatusName } from '../../api/run-storage.ts';
import type { Failure, Phase } from '../../api/status.ts';
import { removeAll } from '../../cluster/controller/actions.ts';
import { type Decision, invalidSpec, timeWait } from '../../cluster/controller/step.ts';
import { overstayingJobs } from '../../cluster/jobs/task.ts';
import { ADMITTED, isActive, isFinished, pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import { type ConditionUpdate, findCondition, nextConditions } from '../../kube/conditions.ts';
import type { Obstacle } from '../../kube/readiness.ts';
import { secondsSince, toTimestamp } from '../../util/time.ts';
import { toSeconds } from '../../util/units.ts';
import { makeRoom } from './make-room.ts';
import type { ObservedRun } from './observe.ts';
import { fitted, wholeStatusConfigMap } from './status-size.ts';
import { giveUpTurn, nextRunStep, standDown, type Turn } from './step.ts';
import { endOfTurn } from './turn.ts';

const TIMEOUT = 'Timeout';

export function decideRun(
  observed: ObservedRun,
  now: Date,
  refusal?: Obstacle,
): Decision<RunStatus> {
  const { run } = observed;
  if (isFinished(run)) return afterTheEnd(observed, now);
  const decision = beforeTheEnd(observed, now, refusal);
  const status = fitted(decision.status, wholeStatusName(run));
  if (status === decision.status || !status.completionTime) return { ...decision, status };
  const object = wholeStatusConfigMap(run, decision.status);
  return { ...decision, status, actions: [...decision.actions, { do: 'apply', object }] };
}

function beforeTheEnd(observed: ObservedRun, now: Date, refusal?: Obstacle): Decision<RunStatus> {
  const { run } = observed;
  const { value: spec, problems } = parseAt(['spec'], runSpecSchema, run.spec);
  const step: Turn = spec
    ? nextRunStep(observed, spec)
    : { admitted: false, actions: [], status: {}, failure: invalidSpec(problems) };
  const decision = carryOut(observed, spec, { ...step, wait: refusal ?? step.wait }, now);
  if (decision.status.phase !== 'Running') return decision;

  const { why, failure, recheckSeconds } = endOfTurn(observed, decision.status.waiting, now);
  if (failure) return carryOut(observed, spec, { ...step, failure }, now);
  if (why) {
    const { actions, ...queued } = carryOut(observed, spec, giveUpTurn(observed, why), now);
    return { ...queued, actions: [...makeRoom(observed, step.wait), ...actions] };
  }
  return { ...decision, recheckSeconds: soonest(recheckSeconds, decision.recheckSeconds) };
}

function carryOut(
  observed: ObservedRun,
  spec: RunSpec | undefined,
  step: Turn,
  now: Date,
): Decision<RunStatus> {
  const { run } = observed;
  const stage = run.status?.pinned ? 'benchmark' : 'spec';
  const wait = timeWait(
    step.wait,
    run.status?.waiting,
    { seconds: startLimit(observed, spec), stage },
    now,
  );
  const secondsLeft = step.complete ? Infinity : timeLeft(run, spec, now);
  const failure = step.failure ?? wait.overdue ?? (secondsLeft <= 0 ? timedOut(run) : undefined);
  const cutShort = failure?.reason === TIMEOUT && ({ stopped: 'Interrupted' } as const);
  const status = nextStatus(
    run,
    { ...step, failure, status: { ...step.status, ...cutShort, waiting: wait.waiting } },
    now,
  );
  const actions = [
    ...removeAll(overstayingJobs(observed.children)),
    ...makeRoom(observed, step.wait),
    ...step.actions,
  ];
  const recheckSeconds = soonest(secondsLeft, wait.recheckSeconds);
  return { status, actions: failure ? [] : actions, recheckSeconds };
}

function soonest(one = Infinity, other = Infinity): number | undefined {
  const seconds = Math.min(one, other);
  return Number.isFinite(seconds) ? seconds : undefined;
}

function timedOut({ spec }: BenchmarkRun): Failure {
  const message = `the run did not finish within ${spec.timeout ?? ''}`;
  return { stage: 'benchmark', reason: TIMEOUT, message };
}

function startLimit({ snapshot, pipeline }: ObservedRun, spec: RunSpec | undefined): number {
  const pipelineSpec = snapshot?.pipeline ?? spec?.pipeline ?? pipeline?.resolution.inputs?.spec;
  return toSeconds(pipelineSpec?.timeouts.start ?? DEFAULT_START_TIMEOUT);
}

function timeLeft(run: BenchmarkRun, spec: RunSpec | undefined, now: Date): number {
  const admission = findCondition(run, ADMITTED);
  if (!spec?.timeout || spec.suspend || !admission || !isActive(run)) return Infinity;
  return toSeconds(spec.timeout) - secondsSince(admission.lastTransitionTime, now);
}

/** What a step leaves unsaid stays as it was, so a suspended or failed run keeps its cells. */
function nextStatus(
  run: BenchmarkRun,
  { status, failure, complete = false, admitted }: Turn,
  now: Date,
): RunStatus {
  const time = toTimestamp(now);
  const phase = phaseOf(failure, complete, admitted);
  const ending = (failure !== undefined || complete) && {
    completionTime: time,
    waiting: undefined,
    pinned: undefined,
  };
  const { progress } = { ...run.status, ...status };
  return {
    ...run.status,
    ...status,
    ...ending,
    progress: progress && {
      ...progress,
      ...(ending && { secondsLeft: undefined, queuePosition: undefined }),
    },
    observedGeneration: run.metadata.generation,
    pipeline: pipelineNameOf(run),
    startTime: run.status?.startTime ?? (admitted ? time : undefined),
    phase,
    failure,
    conditions: nextConditions(run, conditionsOf(phase, admitted, failure ?? status.waiting), now),
  };
}

function phaseOf(failure: Failure | undefined, complete: boolean, admitted: boolean): Phase {
  if (failure) return 'Failed';
  if (complete) return 'Succeeded';
  return admitted ? 'Running' : 'Pending';
}

function conditionsOf(
  phase: Phase,
  admitted: boolean,
  cause: { reason: string; message: string } | undefined,
): ConditionUpdate[] {
  const plain = { reason: phase, message: '' };
  const { reason, message } = cause ?? plain;
  const why = { reason, message };
  return [
    { type: ADMITTED, holds: admitted, ...(admitted ? { reason: ADMITTED, message: '' } : why) },
    { type: 'Complete', holds: phase === 'Succeeded', ...plain },
    { type: 'Failed', holds: phase === 'Failed', ...(phase === 'Failed' ? why : plain) },
  ];
}

/** A finished run never changes again, whatever becomes of its Jobs and reports. */
function afterTheEnd({ run, children }: ObservedRun, now: Date): Decision<RunStatus> {
  const { generation: observedGeneration = 0 } = run.metadata;
  const conditions = run.status?.conditions?.map((condition) => ({
    ...condition,
    observedGeneration,
  }));
  const status = { ...run.status, observedGeneration, conditions };
  const ttl = run.spec.ttlSecondsAfterFinished;
  const secondsLeft =
    ttl === undefined ? undefined : ttl - secondsSince(run.status?.completionTime ?? '', now);
  if (secondsLeft !== undefined && secondsLeft <= 0)
    return { status: run.status ?? {}, actions: [{ do: 'remove', object: run }] };
  return { status, actions: standDown(children), recheckSeconds: secondsLeft };
}

import { DEFAULT_START_TIMEOUT, type PipelineStatus, REQUESTED_AT } from '../../api/pipeline.ts';
import type { Failure, Phase, Waiting } from '../../api/status.ts';
import { type Action, removeAll } from '../../cluster/controller/actions.ts';
import { type Decision, type Step, timeWait } from '../../cluster/controller/step.ts';
import { overstayingJobs } from '../../cluster/jobs/task.ts';
import { CREDENTIAL_KEYS, credentialsSecret } from '../../cluster/stack/credentials.ts';
import { type ConditionUpdate, nextConditions } from '../../kube/conditions.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { isWorkload, type Obstacle } from '../../kube/readiness.ts';
import { toSeconds } from '../../util/units.ts';
import type { ObservedPipeline } from './observe.ts';
import { nextPipelineStep } from './step.ts';

/** A failure is never final here: it lasts for as long as its cause, or until the next revision. */
export function decidePipeline(
  observed: ObservedPipeline,
  now: Date,
  refusal?: Obstacle,
): Decision<PipelineStatus> {
  const { pipeline, resolution, revision } = observed;
  const { inputs } = resolution;
  const step: Step<PipelineStatus> = inputs
    ? nextPipelineStep(observed, inputs)
    : { actions: [], status: {}, ...resolution };

  const earlierWait = pipeline.status?.revision === revision ? pipeline.status.waiting : undefined;
  const wait = refusal ?? step.wait;
  const limit = {
    seconds: toSeconds(inputs?.spec.timeouts.start ?? DEFAULT_START_TIMEOUT),
    stage: blamedFor(wait, step.status),
  };
  const { waiting, overdue, recheckSeconds } = timeWait(wait, earlierWait, limit, now);
  const failure = step.failure ?? overdue;
  const phase = phaseOf(step.status, waiting, failure);
  const status: PipelineStatus = {
    ...step.status,
    observedGeneration: pipeline.metadata.generation,
    revision,
    requestedAt: pipeline.metadata.annotations?.[REQUESTED_AT],
    phase,
    waiting,
    failure,
    conditions: nextConditions(pipeline, [readiness(step.status, waiting, failure)], now),
  };
  const actions = [
    ...removeAll(overstayingJobs(observed.children)),
    ...provideCredentials(pipeline, step),
    ...step.actions,
  ];
  return { actions, status, recheckSeconds };
}

/** The Secret cannot be watched, so it is made along with any server, and whenever a pod misses it. */
function provideCredentials(pipeline: KubeObject, { actions, wait }: Step<unknown>): Action[] {
  const object = credentialsSecret(pipeline);
  const isNeeded =
    actions.some((action) => action.do === 'apply' && isWorkload(action.object)) ||
    wait?.message.includes(object.metadata.name);
  return isNeeded ? [{ do: 'generateSecret', object, keys: CREDENTIAL_KEYS }] : [];
}

export function blamedFor(wait: Obstacle | undefined, { stage = 'spec' }: PipelineStatus): string {
  return /^(Deployment|StatefulSet|Service|NetworkPolicy|PersistentVolumeClaim)\//.test(
    wait?.object ?? '',
  )
    ? 'stack'
    : stage;
}

function phaseOf(
  { stage, stages = [] }: PipelineStatus,
  waiting: Waiting | undefined,
  failure: Failure | undefined,
): Phase {
  if (failure) return 'Failed';
  if (waiting?.reason === 'Stopped') return 'Pending';
  if (!stage && !waiting) return 'Succeeded';
  return stages.some(({ state }) => state !== 'Pending') ? 'Running' : 'Pending';
}

function readiness(
  { stage }: PipelineStatus,
  waiting: Waiting | undefined,
  failure: Failure | undefined,
): ConditionUpdate {
  const running = stage ? { reason: 'StageRunning', message: `${stage} is running` } : undefined;
  const cause = failure ?? waiting ?? running;
  const done = { reason: 'Succeeded', message: 'every stage is done and every server serves' };
  const { reason, message } = cause ?? done;
  return { type: 'Ready', holds: !cause, reason, message };
}

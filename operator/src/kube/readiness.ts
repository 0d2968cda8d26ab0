import type { CoreV1Event, V1Deployment, V1Pod, V1StatefulSet } from '@kubernetes/client-node';
import { describe, type KubeObject, type Manifest, type Ref } from './objects.ts';

export type Pod = Manifest<V1Pod>;
export type KubeWorkload = Manifest<V1Deployment> | Manifest<V1StatefulSet>;

export type Event = Manifest<CoreV1Event>;

/** What shows how a workload or a Job is getting on. */
export interface Signs {
  pods: Pod[];
  /** FailedCreate Events, the only place where a Job or a StatefulSet says why it has no pod. */
  refusals: Event[];
}

/** Something in the way, which may pass. */
export interface Obstacle {
  reason: string;
  object: string;
  message: string;
  logTail?: string;
}

/** Its message is the object's name, followed by `predicate`. */
export function obstacleAt(target: Ref, reason: string, predicate: string): Obstacle {
  const object = describe(target);
  return { object, reason, message: `${object} ${predicate}` };
}

const ORDINARY_WAITS = ['ContainerCreating', 'PodInitializing'];

/** What keeps a pod from starting, where Kubernetes says more than "not yet". */
export function podTrouble(pod: Pod): Omit<Obstacle, 'object'> | undefined {
  const { conditions = [], initContainerStatuses = [], containerStatuses = [] } = pod.status ?? {};
  const unscheduled = conditions.find(
    ({ type, status }) => type === 'PodScheduled' && status === 'False',
  );
  if (unscheduled)
    return {
      reason: 'Unschedulable',
      message: `${describe(pod)}: ${unscheduled.message ?? 'no node fits'}`,
    };
  for (const { state, lastState } of [...initContainerStatuses, ...containerStatuses]) {
    const { reason, message = '' } = state?.waiting ?? {};
    if (reason && !ORDINARY_WAITS.includes(reason)) {
      return {
        reason,
        message: `${describe(pod)}: ${message}`,
        logTail: lastState?.terminated?.message,
      };
    }
  }
  return undefined;
}

export const POD_REFUSED = 'PodRefused';

function podRefused(owner: KubeObject, why = ''): Obstacle {
  const object = describe(owner);
  return { object, reason: POD_REFUSED, message: `${object}: ${why.slice(0, 2000)}` };
}

/** For an owner that lacks a pod: Events stay long after their cause is gone. */
export function lastRefusal(owner: KubeObject, { refusals }: Signs): Obstacle | undefined {
  const last = refusals
    .filter(({ involvedObject }) => involvedObject.uid === owner.metadata.uid)
    .sort((a, b) => Number(a.metadata.resourceVersion) - Number(b.metadata.resourceVersion))
    .at(-1);
  return last && podRefused(owner, last.message);
}

export function isWorkload(object: KubeObject): object is KubeWorkload {
  return object.kind === 'Deployment' || object.kind === 'StatefulSet';
}

export function scaledToZero(
  workload: KubeObject & { spec?: object },
): KubeObject & { spec: object } {
  return { ...workload, spec: { ...workload.spec, replicas: 0 } };
}

export function podsOf(workload: KubeWorkload, pods: Pod[]): Pod[] {
  const selector = Object.entries(workload.spec?.selector.matchLabels ?? {});
  return pods.filter(({ metadata }) =>
    selector.every(([name, value]) => metadata.labels?.[name] === value),
  );
}

/** Nothing, once exactly the pods of the workload's current spec are ready. */
export function workloadObstacle(workload: KubeWorkload, signs: Signs): Obstacle | undefined {
  const own = podsOf(workload, signs.pods);
  if (hasRolledOut(workload)) {
    const isLeaving = own.some(({ metadata }) => metadata.deletionTimestamp);
    return isLeaving ? obstacleAt(workload, 'Stopping', 'is stopping pods') : undefined;
  }
  const { readyReplicas = 0, conditions = [] } = workload.status ?? {};
  const refusal = conditions.find(({ type }) => type === 'ReplicaFailure');
  if (refusal) return podRefused(workload, refusal.message);
  const wanted = workload.spec?.replicas ?? 1;
  const starting = obstacleAt(workload, 'Starting', `has ${readyReplicas} of ${wanted} pods ready`);
  const trouble = own.length < wanted ? lastRefusal(workload, signs) : undefined;
  return { ...starting, ...(trouble ?? own.map(podTrouble).find(Boolean)) };
}

function hasRolledOut({ metadata, spec, status }: KubeWorkload): boolean {
  const { observedGeneration, replicas = 0, updatedReplicas = 0, readyReplicas = 0 } = status ?? {};
  const counts = [replicas, updatedReplicas, readyReplicas];
  return (
    observedGeneration === metadata.generation && counts.every((count) => count === spec?.replicas)
  );
}

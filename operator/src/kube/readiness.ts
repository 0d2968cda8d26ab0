import type { V1Deployment, V1Pod, V1StatefulSet } from '@kubernetes/client-node';
import { describe, type Manifest } from './objects.ts';

export type Pod = Manifest<V1Pod>;
export type Workload = Manifest<V1Deployment> | Manifest<V1StatefulSet>;

/** Something in the way, which may pass. */
export interface Obstacle {
  reason: string;
  object: string;
  message: string;
  logTail?: string;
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

export function podsOf(workload: Workload, pods: Pod[]): Pod[] {
  const selector = Object.entries(workload.spec?.selector.matchLabels ?? {});
  return pods.filter(({ metadata }) =>
    selector.every(([name, value]) => metadata.labels?.[name] === value),
  );
}

/** Nothing, once exactly the pods of the workload's current spec are ready. */
export function workloadObstacle(workload: Workload, pods: Pod[]): Obstacle | undefined {
  const own = podsOf(workload, pods);
  const object = describe(workload);
  if (hasRolledOut(workload)) {
    const isLeaving = own.some(({ metadata }) => metadata.deletionTimestamp);
    return isLeaving
      ? { object, reason: 'Stopping', message: `${object} is stopping pods` }
      : undefined;
  }
  const { readyReplicas = 0, conditions = [] } = workload.status ?? {};
  const refusal = conditions.find(({ type }) => type === 'ReplicaFailure');
  if (refusal)
    return { object, reason: 'PodRefused', message: `${object}: ${refusal.message ?? ''}` };
  const message = `${object} has ${readyReplicas} of ${workload.spec?.replicas ?? 1} pods ready`;
  return { object, reason: 'Starting', message, ...own.map(podTrouble).find(Boolean) };
}

function hasRolledOut({ metadata, spec, status }: Workload): boolean {
  const { observedGeneration, replicas = 0, updatedReplicas = 0, readyReplicas = 0 } = status ?? {};
  const counts = [replicas, updatedReplicas, readyReplicas];
  return (
    observedGeneration === metadata.generation && counts.every((count) => count === spec?.replicas)
  );
}

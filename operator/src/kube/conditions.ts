import { toTimestamp } from '../util/time.ts';

export interface Condition {
  type: string;
  status: 'True' | 'False' | 'Unknown';
  reason: string;
  message: string;
  observedGeneration: number;
  lastTransitionTime: string;
}

export interface ConditionUpdate {
  type: string;
  holds: boolean;
  reason: string;
  message: string;
}

interface HasConditions {
  metadata: { generation?: number };
  status?: { conditions?: Condition[] };
}

export function findCondition(object: HasConditions, type: string): Condition | undefined {
  return object.status?.conditions?.find((condition) => condition.type === type);
}

export function isTrue(object: HasConditions, type: string): boolean {
  return findCondition(object, type)?.status === 'True';
}

/** The object's next conditions. One whose status stays the same keeps its transition time. */
export function nextConditions(
  object: HasConditions,
  updates: ConditionUpdate[],
  now: Date,
): Condition[] {
  return updates.map(({ type, holds, reason, message }) => {
    const status = holds ? 'True' : 'False';
    const previous = findCondition(object, type);
    return {
      type,
      status,
      reason,
      message,
      observedGeneration: object.metadata.generation ?? 0,
      lastTransitionTime:
        previous?.status === status ? previous.lastTransitionTime : toTimestamp(now),
    };
  });
}

import type { Logger } from 'pino';
import type { KubeJob } from '../../api/task.ts';
import { applyOwned, isUpToDate, NameTakenError } from '../../kube/apply.ts';
import { type ApiError, hasStatus, type KubeClient } from '../../kube/client.ts';
import { describe, type KubeObject } from '../../kube/objects.ts';
import type { Obstacle } from '../../kube/readiness.ts';
import { generateSecret } from '../../kube/secrets.ts';
import { launchAttempt, recordOutcome } from '../jobs/attempt-writes.ts';
import type { AttemptObjects } from '../jobs/launch.ts';
import type { Metrics } from './metrics.ts';

export interface Tools {
  client: KubeClient;
  metrics: Metrics;
  log: Logger;
}

/** A write that a decision asks for. Each is safe to repeat. */
export type Action =
  | { do: 'apply'; object: KubeObject }
  | { do: 'remove'; object: KubeObject }
  | { do: 'annotate'; object: KubeObject; annotations: Record<string, string> }
  | { do: 'generateSecret'; object: KubeObject; keys: readonly string[] }
  | { do: 'launch'; object: KubeJob; launch: AttemptObjects }
  | { do: 'recordOutcome'; object: KubeJob };

export function findSame<T extends KubeObject>(
  objects: T[],
  { kind, metadata }: KubeObject,
): T | undefined {
  return objects.find((object) => object.kind === kind && object.metadata.name === metadata.name);
}

export function applyChanged(desired: KubeObject[], live: KubeObject[]): Action[] {
  return desired
    .filter((object) => !isUpToDate(object, findSame(live, object)))
    .map((object) => ({ do: 'apply', object }));
}

export function removeAll(objects: KubeObject[]): Action[] {
  return objects
    .filter(({ metadata }) => !metadata.deletionTimestamp)
    .map((object) => ({ do: 'remove', object }));
}

export function launch(attempt: AttemptObjects): Action {
  return { do: 'launch', object: attempt.job, launch: attempt };
}

/** An admission webhook that is down may stay so, unlike the causes of any other 500. */
function isRefusal(error: unknown): error is ApiError {
  if (hasStatus(error, 500)) return error.message.includes('failed calling webhook');
  return hasStatus(error, 400, 403, 413, 422);
}

/** Stops at the first write that is refused (by a quota, a policy, a taken name), and says which. */
export async function perform(tools: Tools, actions: Action[]): Promise<Obstacle | undefined> {
  for (const action of actions) {
    try {
      await performOne(tools, action);
    } catch (error) {
      const object = describe(action.object);
      if (error instanceof NameTakenError)
        return { object, reason: 'NameTaken', message: error.message };
      if (isRefusal(error))
        return { object, reason: 'Refused', message: error.message.slice(0, 2000) };
      throw error;
    }
  }
  return undefined;
}

function performOne({ client, metrics }: Tools, action: Action): Promise<unknown> {
  switch (action.do) {
    case 'apply':
      return applyOwned(client, action.object);
    case 'remove':
      return client.remove(action.object);
    case 'annotate':
      return client.merge(action.object, { metadata: { annotations: action.annotations } });
    case 'generateSecret':
      return generateSecret(client, action.object, action.keys);
    case 'launch':
      return launchAttempt(client, action.launch);
    case 'recordOutcome':
      return recordOutcome(client, action.object).then((report) => {
        if (report) metrics.countAttempt(action.object, report);
      });
  }
}

import { fingerprint } from '../util/hash.ts';
import { hasStatus, type KubeClient } from './client.ts';
import { GROUP } from './group.ts';
import { controllerUid, describe, type KubeObject } from './objects.ts';

const APPLIED_HASH = `${GROUP}/applied`;

/** No stored object has this version, so an apply that names it can only create. */
const ONLY_IF_ABSENT = { resourceVersion: '1' };

export class NameTakenError extends Error {}

interface Applied extends KubeObject {
  spec?: object & { replicas?: number; volumeClaimTemplates?: unknown };
}

/** Whether applying `desired` would change nothing that we manage, so that the write can be saved. */
export function isUpToDate(desired: Applied, live: Applied | undefined): boolean {
  return (
    live?.metadata.annotations?.[APPLIED_HASH] === fingerprint(desired) &&
    live.spec?.replicas === desired.spec?.replicas
  );
}

/** Creates or updates a child, but never an object that belongs to someone else. */
export async function applyOwned<T extends Applied>(client: KubeClient, desired: T): Promise<T> {
  return applyOver(client, desired, await client.get<T>(desired));
}

/** The same for a child that is unlikely to exist, which saves reading it first. */
export async function applyNew<T extends Applied>(client: KubeClient, desired: T): Promise<T> {
  try {
    return await applyOver(client, desired, undefined);
  } catch (error) {
    if (!hasStatus(error, 409)) throw error;
    return applyOwned(client, desired);
  }
}

/** The same for a child that has just been read. */
export async function applyOver<T extends Applied>(
  client: KubeClient,
  desired: T,
  live: T | undefined,
): Promise<T> {
  if (live && controllerUid(live) !== controllerUid(desired)) {
    throw new NameTakenError(`${describe(desired)} already exists and belongs to something else`);
  }
  if (live && isUpToDate(desired, live)) return live;
  const annotations = { ...desired.metadata.annotations, [APPLIED_HASH]: fingerprint(desired) };
  // A StatefulSet's claim templates cannot change, so the first ones stay.
  const volumeClaimTemplates = live?.spec?.volumeClaimTemplates;
  const spec = volumeClaimTemplates ? { ...desired.spec, volumeClaimTemplates } : desired.spec;
  // Someone else may have taken the name since it was read.
  const precondition = live ? { uid: live.metadata.uid } : ONLY_IF_ABSENT;
  const metadata = { ...desired.metadata, annotations, ...precondition };
  return client.apply({ ...desired, metadata, spec });
}

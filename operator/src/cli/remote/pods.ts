import { componentOf, OWNER_UID } from '../../cluster/stack/names.ts';
import type { KubeClient } from '../../kube/client.ts';
import type { KubeObject } from '../../kube/objects.ts';
import type { Pod } from '../../kube/readiness.ts';
import { newestFirst } from './resources.ts';

/** The pods that were made for a run or a Pipeline, newest first. */
export async function podsFor(client: KubeClient, { metadata }: KubeObject): Promise<Pod[]> {
  const { namespace, uid = '' } = metadata;
  return newestFirst(await client.list<Pod>('Pod', namespace, `${OWNER_UID}=${uid}`));
}

export async function runningPod(
  client: KubeClient,
  owner: KubeObject,
  component: string,
): Promise<Pod | undefined> {
  return (await podsFor(client, owner)).find(
    (pod) =>
      componentOf(pod) === component &&
      pod.status?.phase === 'Running' &&
      !pod.metadata.deletionTimestamp,
  );
}

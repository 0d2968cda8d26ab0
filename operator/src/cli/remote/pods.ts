import { componentOf, OWNER_UID } from '../../cluster/stack/names.ts';
import type { KubeClient } from '../../kube/client.ts';
import type { KubeObject } from '../../kube/objects.ts';
import type { Pod } from '../../kube/readiness.ts';
import type { Connection } from './connection.ts';
import { isRun, newestFirst, pipelineOf, type RunOrPipeline } from './resources.ts';

/** The pods that were made for a run or a Pipeline, newest first. */
export async function podsFor(client: KubeClient, { metadata }: KubeObject): Promise<Pod[]> {
  const { namespace, uid = '' } = metadata;
  return newestFirst(await client.list<Pod>('Pod', namespace, `${OWNER_UID}=${uid}`));
}

/** A run's own pods come before those of its Pipeline. */
export async function podsAround(connection: Connection, resource: RunOrPipeline): Promise<Pod[]> {
  const measured = isRun(resource) ? await pipelineOf(connection, resource) : undefined;
  const owners = measured ? [resource, measured] : [resource];
  return (await Promise.all(owners.map((owner) => podsFor(connection.client, owner)))).flat();
}

export function runningPod(pods: Pod[], component: string): Pod | undefined {
  return pods.find(
    (pod) =>
      componentOf(pod) === component &&
      pod.status?.phase === 'Running' &&
      !pod.metadata.deletionTimestamp,
  );
}

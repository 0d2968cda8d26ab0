/** The two writes in an attempt's life. Both look at the live report first, since the cache may lag. */
import { applyOwned } from '../kube/apply.ts';
import type { KubeClient } from '../kube/client.ts';
import type { ConfigMap } from '../kube/config-maps.ts';
import { controllerReference, ref } from '../kube/objects.ts';
import type { Pod } from '../kube/readiness.ts';
import type { Launch } from './launch.ts';
import { judgeJob, OUTCOME_KEY } from './outcome.ts';
import { type Job, outcomeOf } from './task.ts';

export async function launchAttempt(
  client: KubeClient,
  { report, support, job }: Launch,
): Promise<void> {
  const liveReport = await applyOwned(client, report);
  if (outcomeOf(liveReport)) return;
  const ownerReferences = [controllerReference(liveReport)];
  for (const object of support)
    await applyOwned(client, { ...object, metadata: { ...object.metadata, ownerReferences } });
  await applyOwned(client, job);
}

/** Returns the report, if this call is the one that completed it. */
export async function recordOutcome(client: KubeClient, job: Job): Promise<ConfigMap | undefined> {
  const { namespace, name, uid = '' } = job.metadata;
  const report = await client.get<ConfigMap>(ref('ConfigMap', namespace, name));
  // With its report deleted the Job has told us nothing, so the attempt starts over.
  if (!report) await client.remove(job);
  if (!report || outcomeOf(report)) return undefined;
  const [pod] = await client.list<Pod>(
    'Pod',
    namespace,
    `batch.kubernetes.io/controller-uid=${uid}`,
  );
  return client.merge<ConfigMap>(report, {
    data: { [OUTCOME_KEY]: JSON.stringify(judgeJob(job, pod, report)) },
    immutable: true,
  });
}

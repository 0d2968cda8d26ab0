/** The two writes in an attempt's life. Both look at the live report first, since the cache may lag. */
import { OUTCOME_KEY } from '../../api/report.ts';
import type { KubeJob } from '../../api/task.ts';
import { applyNew, applyOver, applyOwned } from '../../kube/apply.ts';
import type { KubeClient } from '../../kube/client.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { controllerReference, type KubeObject, ref } from '../../kube/objects.ts';
import type { Pod } from '../../kube/readiness.ts';
import type { AttemptObjects } from './launch.ts';
import { judgeJob } from './outcome.ts';
import { outcomeOf } from './task.ts';

export async function launchAttempt(
  client: KubeClient,
  { report, support, job }: AttemptObjects,
): Promise<void> {
  const earlier = await client.get<ConfigMap>(report);
  const liveReport = await applyOver(client, report, earlier);
  if (outcomeOf(liveReport)) return;
  const ownerReferences = [controllerReference(liveReport)];
  const apply = earlier ? applyOwned : applyNew;
  const adopt = (object: KubeObject) =>
    apply(client, { ...object, metadata: { ...object.metadata, ownerReferences } });
  // A binding is refused until its Role exists.
  await allEnded(support.filter(({ kind }) => kind !== 'RoleBinding').map(adopt));
  await allEnded(support.filter(({ kind }) => kind === 'RoleBinding').map(adopt));
  await apply(client, job);
}

/** Leaves no write in flight when it rejects, and rejects with the first of the list that failed. */
async function allEnded(writes: Promise<unknown>[]): Promise<void> {
  for (const write of await Promise.allSettled(writes))
    if (write.status === 'rejected') throw write.reason;
}

/** Returns the report, if this call is the one that completed it. */
export async function recordOutcome(
  client: KubeClient,
  job: KubeJob,
): Promise<ConfigMap | undefined> {
  const { namespace, name, uid = '' } = job.metadata;
  const [report, [pod]] = await Promise.all([
    client.get<ConfigMap>(ref('ConfigMap', namespace, name)),
    client.list<Pod>('Pod', namespace, `batch.kubernetes.io/controller-uid=${uid}`),
  ]);
  // With its report deleted the Job has told us nothing, so the attempt starts over.
  if (!report) await client.remove(job);
  if (!report || outcomeOf(report)) return undefined;
  return client.merge<ConfigMap>(report, {
    data: { [OUTCOME_KEY]: JSON.stringify(judgeJob(job, pod, report)) },
    immutable: true,
  });
}

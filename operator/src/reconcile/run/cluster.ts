/** Where a fork's executors come from, and whether everything is quiet enough to start it. */
import { runStem } from '../../api/run-storage.ts';
import type { Children } from '../../cluster/controller/caches.ts';
import { serverObstacle } from '../../cluster/controller/servers.ts';
import type { Wait } from '../../cluster/controller/step.ts';
import { hasEnded } from '../../cluster/jobs/outcome.ts';
import type { StackContext } from '../../cluster/stack/context.ts';
import { componentOf, INSTANCE } from '../../cluster/stack/names.ts';
import { HDFS_COMPONENTS, SPARK_COMPONENTS, withComponent } from '../../cluster/stack/servers.ts';
import { canServe, sparkClusterObjects, workerShape } from '../../cluster/stack/spark-servers.ts';
import { describeTo, type KubeObject } from '../../kube/objects.ts';
import { obstacleAt, workloadObstacle } from '../../kube/readiness.ts';
import { shortHash } from '../../util/names.ts';
import type { ObservedRun } from './observe.ts';

export interface Cluster {
  /** The stem of the standalone cluster. */
  stem: string;
  /** What the run has to provide itself. */
  ownServers: KubeObject[];
  usesPipelineWorkers: boolean;
}

/** A run never rescales its Pipeline's workers: a setup that they cannot serve gets its own. */
export function clusterFor({ run }: ObservedRun, context: StackContext, stack: Children): Cluster {
  const isStandalone = context.stack.spark.mode === 'standalone';
  const usesPipelineWorkers =
    isStandalone &&
    withComponent(stack.workloads, ['worker']).some((workers) => canServe(workers, context));
  if (!isStandalone || usesPipelineWorkers)
    return { stem: context.stem, ownServers: [], usesPipelineWorkers };
  const stem = `${runStem(run)}-${shortHash(workerShape(context))}`;
  return { stem, ownServers: sparkClusterObjects(context, stem), usesPipelineWorkers };
}

export function forkObstacle(
  { run, children, otherForks, settings }: ObservedRun,
  cluster: Cluster,
  stack: Children,
): Wait | undefined {
  const busy =
    stack.jobs.find((job) => !hasEnded(job)) ??
    (otherForks.length >= settings.concurrentRuns ? otherForks[0] : undefined);
  if (busy) {
    const object = describeTo(run, busy);
    return {
      object,
      reason: 'Busy',
      message: `${object} would disturb the timings`,
      openEnded: true,
    };
  }

  const needed = [
    ...HDFS_COMPONENTS,
    'nifi',
    ...(cluster.usesPipelineWorkers ? SPARK_COMPONENTS : []),
  ];
  for (const workload of withComponent(stack.workloads, needed)) {
    const mustStop = componentOf(workload) === 'nifi' && workload.spec?.replicas !== 0;
    const obstacle = mustStop
      ? obstacleAt(workload, 'Stopping', 'is stopping')
      : workloadObstacle(workload, stack);
    if (obstacle) return obstacle;
  }
  return serverObstacle(cluster.ownServers, children) ?? leftoverPod(children, cluster);
}

/** The last fork's executors must be gone, or they would share the nodes with this one's. */
function leftoverPod({ pods }: Children, { stem }: Cluster): Wait | undefined {
  const pod = withComponent(pods, [...SPARK_COMPONENTS, 'executor']).find(
    ({ metadata, status }) => status?.phase === 'Running' && metadata.labels?.[INSTANCE] !== stem,
  );
  return pod && obstacleAt(pod, 'Stopping', 'of the last fork is stopping');
}

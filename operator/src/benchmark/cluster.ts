/** Where a fork's executors come from, and whether everything is quiet enough to start it. */
import type { Children } from '../controller/caches.ts';
import { serverObstacle } from '../controller/servers.ts';
import type { Wait } from '../controller/step.ts';
import { hasEnded } from '../jobs/outcome.ts';
import { describe, describeTo, type KubeObject } from '../kube/objects.ts';
import { workloadObstacle } from '../kube/readiness.ts';
import { HDFS_COMPONENTS, SPARK_COMPONENTS, withComponent } from '../pipeline/servers.ts';
import { componentOf, INSTANCE, shortHash } from '../stack/names.ts';
import type { Site } from '../stack/site.ts';
import { canServe, sparkClusterObjects, workerShape } from '../stack/spark-servers.ts';
import { runStem } from './lifecycle.ts';
import type { ObservedRun } from './observe.ts';

export interface Cluster {
  /** The stem of the standalone cluster. */
  stem: string;
  /** What the run has to provide itself. */
  ownServers: KubeObject[];
  usesPipelineWorkers: boolean;
}

/** A run never rescales its Pipeline's workers: a setup that they cannot serve gets its own. */
export function clusterFor({ run }: ObservedRun, site: Site, stack: Children): Cluster {
  const isStandalone = site.stack.spark.mode === 'standalone';
  const usesPipelineWorkers =
    isStandalone &&
    withComponent(stack.workloads, ['worker']).some((workers) => canServe(workers, site));
  if (!isStandalone || usesPipelineWorkers)
    return { stem: site.stem, ownServers: [], usesPipelineWorkers };
  const stem = `${runStem(run)}-${shortHash(workerShape(site))}`;
  return { stem, ownServers: sparkClusterObjects(site, stem), usesPipelineWorkers };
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
    const object = describe(workload);
    const mustStop = componentOf(workload) === 'nifi' && workload.spec?.replicas !== 0;
    const obstacle = mustStop
      ? { object, reason: 'Stopping', message: `${object} is stopping` }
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
  return (
    pod && {
      object: describe(pod),
      reason: 'Stopping',
      message: `${describe(pod)} of the last fork is stopping`,
    }
  );
}

import type { TaskPlan } from '../../api/task-plan.ts';
import { hasOnlyJobs } from '../../api/pipeline.ts';
import type { StageName } from '../../api/status.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import { readByNifi } from '../../dataflow/reading.ts';
import type { KubeObject } from '../../kube/objects.ts';
import type { StackContext } from './context.ts';
import { gatewayObjects } from './gateway.ts';
import { hdfsObjects } from './hdfs.ts';
import { componentOf } from './names.ts';
import { networkPolicy } from './network-policy.ts';
import { nifiObjects } from './nifi.ts';
import { redisObjects } from './redis.ts';
import { historyServerObjects, sparkClusterObjects } from './spark-servers.ts';

export const HDFS_COMPONENTS = ['namenode', 'datanode'];
export const SPARK_COMPONENTS = ['master', 'worker'];

/** Besides HDFS and Spark. A stage does not wait for servers that it has no use for. */
const SERVERS_USED: Partial<Record<StageName, string[]>> = {
  probe: ['redis'],
  ingest: ['nifi'],
  export: ['redis'],
};

export function pipelineServers(
  context: StackContext,
  { spec, sourceVersion }: Inputs,
  nifiRuns: boolean,
): KubeObject[] {
  const { mode, historyServer } = spec.stack.spark;
  const hasUploads = spec.uploads?.length ?? spec.datasets.some(({ source }) => source.upload);
  return [
    networkPolicy(context),
    ...hdfsObjects(context),
    ...(hasOnlyJobs(spec) ? [] : redisObjects(context)),
    ...(hasOnlyJobs(spec) && !hasUploads ? [] : gatewayObjects(context)),
    ...nifiObjects(context, { running: nifiRuns, datasets: readByNifi(spec), sourceVersion }),
    ...(mode === 'standalone' ? sparkClusterObjects(context, context.stem) : []),
    ...(historyServer ? historyServerObjects(context) : []),
  ];
}

export function withComponent<T extends KubeObject>(objects: T[], components: string[]): T[] {
  return objects.filter((object) => components.includes(componentOf(object) ?? ''));
}

export function serversUsedBy(plan: TaskPlan, servers: KubeObject[]): KubeObject[] {
  const used = 'spark' in plan ? SPARK_COMPONENTS : SERVERS_USED[plan.stage];
  return withComponent(servers, [...HDFS_COMPONENTS, ...(used ?? [])]);
}

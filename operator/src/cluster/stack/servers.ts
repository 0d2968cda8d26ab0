import { externalsOf } from '../../api/dataset.ts';
import { isJob } from '../../api/query.ts';
import type { TaskPlan } from '../../api/task-plan.ts';
import { hasOnlyJobs, type PipelineSpec } from '../../api/pipeline.ts';
import type { StageName } from '../../api/status.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import { readByNifi } from '../../dataflow/reading.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { stemOf } from '../../util/names.ts';
import type { Settings } from '../settings.ts';
import type { StackContext } from './context.ts';
import { credentialsName } from './credentials.ts';
import { gatewayObjects } from './gateway.ts';
import { hdfsObjects } from './hdfs.ts';
import { childOf, componentOf, STACK } from './names.ts';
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

export function stackContextOf(
  pipeline: KubeObject,
  { stack, datasets, queries }: PipelineSpec,
  settings: Settings,
  spark = stack.spark,
): StackContext {
  return {
    owner: pipeline,
    stem: stemOf(pipeline.metadata.name),
    credentials: credentialsName(pipeline),
    stack: { ...stack, spark },
    externals: externalsOf(datasets),
    runsJobs: queries.some(isJob),
    settings,
  };
}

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

/** Whoever reaches NiFi or Spark can run code there, so only the stack's own pods may. */
function networkPolicy(context: StackContext): KubeObject & { spec: object } {
  const ownPods = { matchLabels: { [STACK]: context.stem } };
  return {
    ...childOf(context.owner, 'NetworkPolicy', `${context.stem}-stack`, 'network'),
    spec: {
      podSelector: ownPods,
      policyTypes: ['Ingress'],
      ingress: [{ from: [{ podSelector: ownPods }] }],
    },
  };
}

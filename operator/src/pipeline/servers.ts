import type { StageName } from '../api/status.ts';
import type { Instructions } from '../jobs/launch.ts';
import type { KubeObject } from '../kube/objects.ts';
import { gatewayObjects } from '../stack/gateway.ts';
import { hdfsObjects } from '../stack/hdfs.ts';
import { componentOf } from '../stack/names.ts';
import { networkPolicy } from '../stack/network-policy.ts';
import { nifiObjects } from '../stack/nifi.ts';
import { redisObjects } from '../stack/redis.ts';
import type { Site } from '../stack/site.ts';
import { historyServerObjects, sparkClusterObjects } from '../stack/spark-servers.ts';
import type { Inputs } from './inputs.ts';
import { readByNifi } from './reading.ts';

export const HDFS_COMPONENTS = ['namenode', 'datanode'];
export const SPARK_COMPONENTS = ['master', 'worker'];

/** Besides HDFS and Spark. A stage does not wait for servers that it has no use for. */
const SERVERS_USED: Partial<Record<StageName, string[]>> = {
  probe: ['redis'],
  ingest: ['nifi'],
  export: ['redis'],
};

export function pipelineServers(
  site: Site,
  { spec, sourceVersion }: Inputs,
  nifiRuns: boolean,
): KubeObject[] {
  const { mode, historyServer } = spec.stack.spark;
  return [
    networkPolicy(site),
    ...hdfsObjects(site),
    ...redisObjects(site),
    ...gatewayObjects(site),
    ...nifiObjects(site, { running: nifiRuns, datasets: readByNifi(spec), sourceVersion }),
    ...(mode === 'standalone' ? sparkClusterObjects(site, site.stem) : []),
    ...(historyServer ? historyServerObjects(site) : []),
  ];
}

export function withComponent<T extends KubeObject>(objects: T[], components: string[]): T[] {
  return objects.filter((object) => components.includes(componentOf(object) ?? ''));
}

export function serversUsedBy(instructions: Instructions, servers: KubeObject[]): KubeObject[] {
  const used = 'spark' in instructions ? SPARK_COMPONENTS : SERVERS_USED[instructions.stage];
  return withComponent(servers, [...HDFS_COMPONENTS, ...(used ?? [])]);
}

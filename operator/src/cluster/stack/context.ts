import type { ExternalSource } from '../../api/source.ts';
import type { StackSpec } from '../../api/stack.ts';
import type { KubeObject } from '../../kube/objects.ts';
import type { Settings } from '../settings.ts';

/** All that the builders need to know of where an object goes. */
export interface StackContext {
  /** The Pipeline or run that the objects belong to. */
  owner: KubeObject;
  /** The stem of the Pipeline whose HDFS and Redis they use. */
  stem: string;
  /** The name of that Pipeline's Secret. */
  credentials: string;
  stack: StackSpec;
  /** The sources that Spark itself reads. */
  externals: ExternalSource[];
  /** Whether its executors need the guard. */
  runsJobs?: boolean;
  settings: Settings;
}

export const PORTS = {
  namenodeRpc: 8020,
  namenodeHttp: 9870,
  datanodeData: 9866,
  sparkMaster: 7077,
  sparkUi: 8080,
  history: 18_080,
  nifi: 8080,
  redis: 6379,
};

/** Works whatever the cluster's domain is. */
export function hostOf(context: StackContext, component: string, stem = context.stem): string {
  return `${stem}-${component}.${context.owner.metadata.namespace}.svc`;
}

export function addressesOf(context: StackContext) {
  return {
    hdfs: `hdfs://${hostOf(context, 'namenode')}:${PORTS.namenodeRpc}`,
    webHdfs: `http://${hostOf(context, 'namenode')}:${PORTS.namenodeHttp}`,
    nifi: `http://${hostOf(context, 'nifi')}:${PORTS.nifi}`,
    redis: { host: hostOf(context, 'redis'), port: PORTS.redis },
  };
}

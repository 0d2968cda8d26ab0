import type { ExternalSource } from '../api/source.ts';
import type { StackSpec } from '../api/stack.ts';
import type { KubeObject } from '../kube/objects.ts';
import type { Settings } from '../settings.ts';

/** All that the builders need to know of where an object goes. */
export interface Site {
  /** The Pipeline or run that the objects belong to. */
  owner: KubeObject;
  /** The stem of the Pipeline whose HDFS and Redis they use. */
  stem: string;
  /** The name of that Pipeline's Secret. */
  credentials: string;
  stack: StackSpec;
  /** The sources that Spark itself reads. */
  externals: ExternalSource[];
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
export function hostOf(site: Site, component: string, stem = site.stem): string {
  return `${stem}-${component}.${site.owner.metadata.namespace}.svc`;
}

export function addressesOf(site: Site) {
  return {
    hdfs: `hdfs://${hostOf(site, 'namenode')}:${PORTS.namenodeRpc}`,
    webHdfs: `http://${hostOf(site, 'namenode')}:${PORTS.namenodeHttp}`,
    nifi: `http://${hostOf(site, 'nifi')}:${PORTS.nifi}`,
    redis: { host: hostOf(site, 'redis'), port: PORTS.redis },
  };
}

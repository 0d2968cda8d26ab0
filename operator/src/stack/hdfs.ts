import type { StackSpec } from '../api/stack.ts';
import type { KubeObject } from '../kube/objects.ts';
import { toMebibytes } from '../util/units.ts';
import { type ContainerShape, envOf, POD_IDENTITY, probes } from './pod.ts';
import { hostOf, PORTS, type Site } from './site.ts';
import { type Server, service, statefulSet } from './workloads.ts';

const OFF_HEAP_MI = 384;
const NAMENODE_STORAGE = '2Gi';
const DEFAULT_REPLICATION = 3;
/** As fsGroup leaves it. A datanode would chmod any other mode, which a later UID may not do. */
const SHARED_WITH_GROUP = '-Ddfs.datanode.data.dir.perm=770';

/** How files are written; whoever writes one decides. */
export function hdfsWriteSettings({ hdfs }: StackSpec): Record<string, string> {
  return {
    'dfs.replication': String(hdfs.replication ?? Math.min(hdfs.datanodes, DEFAULT_REPLICATION)),
    'dfs.blocksize': String(toMebibytes(hdfs.blockSize) * 1024 * 1024),
  };
}

export function hdfsContainer(
  site: Site,
  command: string[],
  env: Record<string, string> = {},
): ContainerShape {
  const heapMi = toMebibytes(site.stack.hdfs.memory);
  return {
    image: site.settings.images.hdfs,
    command,
    env: [
      ...POD_IDENTITY,
      ...envOf({ HDFS_NAMENODE: hostOf(site, 'namenode'), HDFS_HEAP: `${heapMi}m`, ...env }),
    ],
    cpu: '250m',
    memoryMi: heapMi + OFF_HEAP_MI,
  };
}

function readyAs(role: string) {
  return probes({ exec: { command: ['hdfs-node', 'ready', role] } });
}

export function hdfsObjects(site: Site): KubeObject[] {
  const { datanodes, storage, storageClassName } = site.stack.hdfs;
  const namenode: Server = {
    component: 'namenode',
    namesUser: true,
    main: {
      ...hdfsContainer(site, ['hdfs-node', 'namenode']),
      ...readyAs('namenode'),
      ports: [
        { name: 'rpc', containerPort: PORTS.namenodeRpc },
        { name: 'http', containerPort: PORTS.namenodeHttp },
      ],
    },
  };
  // A datanode is the writer of what arrives over WebHDFS.
  const flags = Object.entries(hdfsWriteSettings(site.stack)).map(
    ([key, value]) => `-D${key}=${value}`,
  );
  const datanode: Server = {
    component: 'datanode',
    namesUser: true,
    replicas: datanodes,
    main: {
      ...hdfsContainer(site, ['hdfs-node', 'datanode', ...flags, SHARED_WITH_GROUP], {
        HDFS_HOSTNAME: `$(POD_NAME).${hostOf(site, 'datanode')}`,
      }),
      ...readyAs('datanode'),
      ports: [{ name: 'data', containerPort: PORTS.datanodeData }],
    },
  };
  // Neither is ready until the two have found each other. The namenode's address never changes.
  return [
    service(site, namenode, { publishNotReadyAddresses: true }),
    service(site, datanode, { publishNotReadyAddresses: true, clusterIP: 'None' }),
    statefulSet(site, namenode, { storage: NAMENODE_STORAGE, storageClassName }),
    statefulSet(site, datanode, { storage, storageClassName }),
  ];
}

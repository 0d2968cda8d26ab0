import type { StackSpec } from '../../api/stack.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { toMebibytes } from '../../util/units.ts';
import { hostOf, PORTS, type StackContext } from './context.ts';
import { type ContainerShape, envOf, POD_IDENTITY, probes } from './pod.ts';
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
  context: StackContext,
  command: string[],
  env: Record<string, string> = {},
): ContainerShape {
  const heapMi = toMebibytes(context.stack.hdfs.memory);
  return {
    image: context.settings.images.hdfs,
    command,
    env: [
      ...POD_IDENTITY,
      ...envOf({ HDFS_NAMENODE: hostOf(context, 'namenode'), HDFS_HEAP: `${heapMi}m`, ...env }),
    ],
    cpu: '250m',
    memoryMi: heapMi + OFF_HEAP_MI,
  };
}

function readyAs(role: string) {
  return probes({ exec: { command: ['hdfs-node', 'ready', role] } });
}

export function hdfsObjects(context: StackContext): KubeObject[] {
  const { datanodes, storage, storageClassName } = context.stack.hdfs;
  const namenode: Server = {
    component: 'namenode',
    namesUser: true,
    main: {
      ...hdfsContainer(context, ['hdfs-node', 'namenode']),
      ...readyAs('namenode'),
      ports: [
        { name: 'rpc', containerPort: PORTS.namenodeRpc },
        { name: 'http', containerPort: PORTS.namenodeHttp },
      ],
    },
  };
  // A datanode is the writer of what arrives over WebHDFS.
  const flags = Object.entries(hdfsWriteSettings(context.stack)).map(
    ([key, value]) => `-D${key}=${value}`,
  );
  const datanode: Server = {
    component: 'datanode',
    namesUser: true,
    replicas: datanodes,
    main: {
      ...hdfsContainer(context, ['hdfs-node', 'datanode', ...flags, SHARED_WITH_GROUP], {
        HDFS_HOSTNAME: `$(POD_NAME).${hostOf(context, 'datanode')}`,
      }),
      ...readyAs('datanode'),
      ports: [{ name: 'data', containerPort: PORTS.datanodeData }],
    },
  };
  // Neither is ready until the two have found each other. The namenode's address never changes.
  return [
    service(context, namenode, { publishNotReadyAddresses: true }),
    service(context, datanode, { publishNotReadyAddresses: true, clusterIP: 'None' }),
    statefulSet(context, namenode, { storage: NAMENODE_STORAGE, storageClassName }),
    statefulSet(context, datanode, { storage, storageClassName }),
  ];
}

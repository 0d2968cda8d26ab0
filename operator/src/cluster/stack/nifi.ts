import type { Dataset } from '../../api/dataset.ts';
import { NIFI_TOKEN } from '../../api/secrets.ts';
import { GROUP } from '../../kube/group.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { toMebibytes } from '../../util/units.ts';
import { PORTS, type StackContext } from './context.ts';
import { credentialEnv } from './credentials.ts';
import { STAGE_COMMAND } from './gateway.ts';
import { type ContainerShape, emptyFolder, envOf, POD_IDENTITY, probes } from './pod.ts';
import { sourceMounts } from './sources.ts';
import { DATA_FOLDER, deployment, type Server, service } from './workloads.ts';

const OFF_HEAP_MI = 1024;

export interface NifiState {
  running: boolean;
  datasets: Dataset[];
  /** Changes with any source held in a ConfigMap. A running pod's copy would lag, so NiFi restarts. */
  sourceVersion: string;
}

/** A sidecar on the pod's address. NiFi has the same port on loopback, where `port-forward` arrives. */
function authProxy(context: StackContext): ContainerShape {
  return {
    image: context.settings.images.operator,
    restartPolicy: 'Always',
    command: [...STAGE_COMMAND, 'guard', '$(POD_IP)', String(PORTS.nifi)],
    env: [...POD_IDENTITY, credentialEnv(context, NIFI_TOKEN, 'nifi')],
    cpu: '10m',
    memoryMi: 128,
  };
}

export function nifiObjects(
  context: StackContext,
  { running, datasets, sourceVersion }: NifiState,
): KubeObject[] {
  const heapMi = toMebibytes(context.stack.nifi.memory);
  const nifi: Server = {
    component: 'nifi',
    namesUser: true,
    replicas: running ? 1 : 0,
    annotations: { [`${GROUP}/source-version`]: sourceVersion },
    mounts: [emptyFolder('data', DATA_FOLDER), ...sourceMounts(datasets)],
    // It holds nothing worth a slow shutdown, and a run waits for it to be gone.
    spec: { terminationGracePeriodSeconds: 2 },
    init: { guard: authProxy(context) },
    main: {
      image: context.settings.images.nifi,
      env: envOf({ NIFI_HEAP: `${heapMi}m` }),
      ports: [{ name: 'http', containerPort: PORTS.nifi }],
      ...probes({ exec: { command: ['nifi-ready'] } }),
      cpu: '1',
      memoryMi: heapMi + OFF_HEAP_MI,
      nodeDisk: context.stack.nifi.scratch,
    },
  };
  return [service(context, nifi), deployment(context, nifi)];
}

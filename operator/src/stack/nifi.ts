import type { Dataset } from '../api/dataset.ts';
import { GROUP } from '../api/fields.ts';
import type { KubeObject } from '../kube/objects.ts';
import { toMebibytes } from '../util/units.ts';
import { emptyFolder, envOf, probes } from './pod.ts';
import { PORTS, type Site } from './site.ts';
import { sourceMounts } from './sources.ts';
import { DATA_FOLDER, deployment, type Server, service } from './workloads.ts';

const OFF_HEAP_MI = 1024;

export interface NifiState {
  running: boolean;
  datasets: Dataset[];
  /** Changes with any source held in a ConfigMap. A running pod's copy would lag, so NiFi restarts. */
  sourceVersion: string;
}

export function nifiObjects(
  site: Site,
  { running, datasets, sourceVersion }: NifiState,
): KubeObject[] {
  const heapMi = toMebibytes(site.stack.nifi.memory);
  const nifi: Server = {
    component: 'nifi',
    replicas: running ? 1 : 0,
    annotations: { [`${GROUP}/source-version`]: sourceVersion },
    mounts: [emptyFolder('data', DATA_FOLDER), ...sourceMounts(datasets)],
    // It holds nothing worth a slow shutdown, and a run waits for it to be gone.
    spec: { terminationGracePeriodSeconds: 2 },
    main: {
      image: site.settings.images.nifi,
      env: envOf({ NIFI_HEAP: `${heapMi}m` }),
      ports: [{ name: 'http', containerPort: PORTS.nifi }],
      ...probes({ exec: { command: ['nifi-ready'] } }),
      cpu: '1',
      memoryMi: heapMi + OFF_HEAP_MI,
    },
  };
  return [service(site, nifi), deployment(site, nifi)];
}

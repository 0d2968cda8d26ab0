import type {
  V1Deployment,
  V1Service,
  V1ServiceSpec,
  V1StatefulSet,
} from '@kubernetes/client-node';
import { type Manifest, typeOf } from '../kube/objects.ts';
import { childMetadata, COMPONENT, INSTANCE, STACK } from './names.ts';
import { podTemplate, type PodShape } from './pod.ts';
import type { Site } from './site.ts';

export interface Server extends PodShape {
  /** The start of its name. Default: the Pipeline's stem. */
  stem?: string;
  replicas?: number;
}

export interface Storage {
  storage: string;
  storageClassName?: string;
}

export const DATA_FOLDER = '/data';

export function selectorOf(stem: string, component: string): Record<string, string> {
  return { [INSTANCE]: stem, [COMPONENT]: component };
}

function identity(site: Site, { stem = site.stem, component }: Server) {
  return {
    metadata: childMetadata(site.owner, `${stem}-${component}`, component),
    selector: selectorOf(stem, component),
  };
}

export function service(site: Site, server: Server, spec: V1ServiceSpec = {}): Manifest<V1Service> {
  const { metadata, selector } = identity(site, server);
  const ports = server.main.ports?.map(({ name, containerPort }) => ({
    name,
    port: containerPort,
  }));
  return { ...typeOf('Service'), metadata, spec: { selector, ports, ...spec } };
}

export function deployment(site: Site, server: Server): Manifest<V1Deployment> {
  const { metadata, selector } = identity(site, server);
  return {
    ...typeOf('Deployment'),
    metadata,
    spec: {
      replicas: server.replicas ?? 1,
      // Old and new servers side by side would need twice the memory and confuse Spark's master.
      strategy: { type: 'Recreate' },
      revisionHistoryLimit: 1,
      selector: { matchLabels: selector },
      template: podTemplate(site, { ...server, labels: selector }),
    },
  };
}

export function statefulSet(
  site: Site,
  server: Server,
  { storage, storageClassName }: Storage,
): Manifest<V1StatefulSet> {
  const { metadata, selector } = identity(site, server);
  const isInline = site.owner.metadata.ownerReferences?.some(({ kind }) => kind === 'BenchmarkRun');
  return {
    ...typeOf('StatefulSet'),
    metadata,
    spec: {
      replicas: server.replicas ?? 1,
      serviceName: metadata.name,
      podManagementPolicy: 'Parallel',
      // Data outlives a Pipeline, unless that was only made for one run.
      persistentVolumeClaimRetentionPolicy: {
        whenDeleted: isInline ? 'Delete' : 'Retain',
        whenScaled: 'Retain',
      },
      selector: { matchLabels: selector },
      template: podTemplate(site, {
        ...server,
        labels: selector,
        main: { ...server.main, volumeMounts: [{ name: 'data', mountPath: DATA_FOLDER }] },
        ownsVolumes: true,
      }),
      volumeClaimTemplates: [
        {
          metadata: { name: 'data', labels: { [STACK]: site.stem } },
          spec: {
            accessModes: ['ReadWriteOnce'],
            storageClassName,
            resources: { requests: { storage } },
          },
        },
      ],
    },
  };
}

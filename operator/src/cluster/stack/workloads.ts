import type {
  V1Deployment,
  V1Service,
  V1ServiceSpec,
  V1StatefulSet,
} from '@kubernetes/client-node';
import { type Manifest, typeOf } from '../../kube/objects.ts';
import type { StackContext } from './context.ts';
import { childMetadata, COMPONENT, INSTANCE, STACK } from './names.ts';
import { type PodShape, podTemplate } from './pod.ts';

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

function identity(context: StackContext, { stem = context.stem, component }: Server) {
  return {
    metadata: childMetadata(context.owner, `${stem}-${component}`, component),
    selector: selectorOf(stem, component),
  };
}

export function service(
  context: StackContext,
  server: Server,
  spec: V1ServiceSpec = {},
): Manifest<V1Service> {
  const { metadata, selector } = identity(context, server);
  const ports = server.main.ports?.map(({ name, containerPort }) => ({
    name,
    port: containerPort,
  }));
  return { ...typeOf('Service'), metadata, spec: { selector, ports, ...spec } };
}

export function deployment(context: StackContext, server: Server): Manifest<V1Deployment> {
  const { metadata, selector } = identity(context, server);
  return {
    ...typeOf('Deployment'),
    metadata,
    spec: {
      replicas: server.replicas ?? 1,
      // Old and new servers side by side would need twice the memory and confuse Spark's master.
      strategy: { type: 'Recreate' },
      revisionHistoryLimit: 1,
      selector: { matchLabels: selector },
      template: podTemplate(context, { ...server, labels: selector }),
    },
  };
}

export function statefulSet(
  context: StackContext,
  server: Server,
  { storage, storageClassName }: Storage,
): Manifest<V1StatefulSet> {
  const { metadata, selector } = identity(context, server);
  const isInline = context.owner.metadata.ownerReferences?.some(
    ({ kind }) => kind === 'BenchmarkRun',
  );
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
      template: podTemplate(context, {
        ...server,
        labels: selector,
        main: { ...server.main, volumeMounts: [{ name: 'data', mountPath: DATA_FOLDER }] },
        ownsVolumes: true,
      }),
      volumeClaimTemplates: [
        {
          metadata: { name: 'data', labels: { [STACK]: context.stem } },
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

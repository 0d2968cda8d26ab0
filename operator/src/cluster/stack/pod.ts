import type {
  V1Container,
  V1EnvVar,
  V1KeyToPath,
  V1PodSpec,
  V1PodTemplateSpec,
  V1Probe,
  V1Volume,
  V1VolumeMount,
} from '@kubernetes/client-node';
import { toCores } from '../../util/units.ts';
import type { StackContext } from './context.ts';
import { childLabels, STACK } from './names.ts';
import { type Naming, naming, runAs } from './pod-user.ts';

export const MAIN_CONTAINER = 'main';

/** An autoscaler would otherwise move a server in mid-fork, as soon as another node has room. */
const UNDISTURBED = {
  'karpenter.sh/do-not-disrupt': 'true',
  'cluster-autoscaler.kubernetes.io/safe-to-evict': 'false',
};

/** A volume, and where the pod's containers see it. */
export interface Mount {
  volume: V1Volume;
  at: Omit<V1VolumeMount, 'name'>;
}

export interface ContainerShape extends Omit<V1Container, 'name' | 'resources'> {
  cpu: string;
  cpuLimit?: string;
  memoryMi: number;
  /** How much of the node's disk to reserve. */
  nodeDisk?: string;
}

export interface PodShape {
  component: string;
  main: ContainerShape;
  /** By name, in the order that they run. */
  init?: Record<string, ContainerShape>;
  mounts?: Mount[];
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  /** Makes its volumes writable by changing their group, which a user's claim must never undergo. */
  ownsVolumes?: boolean;
  /** For a JVM: without a passwd entry it has no user name or home, and Hadoop's login fails. */
  namesUser?: boolean;
  spec?: Partial<V1PodSpec>;
}

export function emptyFolder(name: string, mountPath: string): Mount {
  return { volume: { name, emptyDir: {} }, at: { mountPath } };
}

export function configMapFolder(
  name: string,
  configMap: string,
  mountPath: string,
  items?: V1KeyToPath[],
): Mount {
  return {
    volume: { name, configMap: { name: configMap, items } },
    at: { mountPath, readOnly: true },
  };
}

/** Kubernetes would expand $(NAME) in a variable's value or a command's argument. */
export function literal(text: string): string {
  return text.split('$').join('$$');
}

export function envOf(values: Record<string, string>): V1EnvVar[] {
  return Object.entries(values).map(([name, value]) => ({ name, value }));
}

export const POD_IDENTITY: V1EnvVar[] = [
  { name: 'POD_NAME', valueFrom: { fieldRef: { fieldPath: 'metadata.name' } } },
  { name: 'POD_IP', valueFrom: { fieldRef: { fieldPath: 'status.podIP' } } },
];

/** Asks often until the server first serves, and then seldom, since probes take CPU from measured work. */
export function probes(
  serves: V1Probe,
  stillServes = serves,
): Pick<V1Container, 'startupProbe' | 'readinessProbe'> {
  return {
    startupProbe: { ...serves, periodSeconds: 2, timeoutSeconds: 10, failureThreshold: 450 },
    readinessProbe: { ...stillServes, periodSeconds: 10, timeoutSeconds: 10, failureThreshold: 3 },
  };
}

export function cpuRequest({ settings: { maxCpuRequest } }: StackContext, wanted: string): string {
  return maxCpuRequest !== undefined && toCores(maxCpuRequest) < toCores(wanted)
    ? maxCpuRequest
    : wanted;
}

function generalCpuLimit(context: StackContext, wanted: string): Record<string, string> {
  const { cpuLimit } = context.stack.pods;
  if (!cpuLimit) return {};
  const request = cpuRequest(context, wanted);
  return { cpu: toCores(cpuLimit) < toCores(request) ? request : cpuLimit };
}

/** A pod that meets the `restricted` Pod Security level. */
export function podTemplate(context: StackContext, shape: PodShape): V1PodTemplateSpec {
  const { labels, annotations, imagePullSecrets = [], cpuLimit, ...placement } = context.stack.pods;
  const mounts = [emptyFolder('tmp', '/tmp'), ...(shape.mounts ?? [])];
  const named = shape.namesUser ? naming(context.settings.podUser) : undefined;
  return {
    metadata: {
      labels: {
        ...labels,
        ...childLabels(context.owner, shape.component),
        [STACK]: context.stem,
        ...shape.labels,
      },
      annotations: { ...UNDISTURBED, ...annotations, ...shape.annotations, ...named?.annotations },
    },
    spec: {
      ...placement,
      imagePullSecrets: [
        ...new Set(
          [...context.settings.imagePullSecrets, ...imagePullSecrets].map(({ name }) => name),
        ),
      ].map((name) => ({ name })),
      automountServiceAccountToken: false,
      // A Service's variables, such as SPARK_MASTER_PORT, would be read as settings.
      enableServiceLinks: false,
      terminationGracePeriodSeconds: 15,
      ...containers(context, shape, mounts, named),
      volumes: [...mounts.map(({ volume }) => volume), ...(named ? [named.volume] : [])],
      ...shape.spec,
      securityContext: {
        runAsNonRoot: true,
        seccompProfile: { type: 'RuntimeDefault' },
        ...runAs(context.settings.podUser, shape.ownsVolumes),
      },
    },
  };
}

function containers(
  context: StackContext,
  { init = {}, main }: PodShape,
  mounts: Mount[],
  named?: Naming,
) {
  const shared = [
    ...mounts.map(({ volume, at }) => ({ name: volume.name, ...at })),
    ...(named?.mounts ?? []),
  ];
  const first = Object.entries(init).map(([name, shape]) =>
    container(context, name, shape, shared),
  );
  if (named?.writer) {
    const writer = { ...named.writer, image: main.image, cpu: '10m', memoryMi: 64 };
    // With the shared mounts, the kubelet would make folders where the files are to go.
    first.unshift(container(context, 'accounts', writer, []));
  }
  return {
    initContainers: first.length > 0 ? first : undefined,
    containers: [container(context, MAIN_CONTAINER, main, shared)],
  };
}

function container(
  context: StackContext,
  name: string,
  shape: ContainerShape,
  shared: V1VolumeMount[],
): V1Container {
  const { cpu, cpuLimit, memoryMi, nodeDisk, volumeMounts = [], ...rest } = shape;
  const memory = `${memoryMi}Mi`;
  return {
    name,
    ...rest,
    imagePullPolicy: context.settings.imagePullPolicy,
    resources: {
      requests: {
        cpu: cpuRequest(context, cpu),
        memory: `${Math.ceil((memoryMi * context.settings.memoryRequestPercent) / 100)}Mi`,
        ...(nodeDisk && { 'ephemeral-storage': nodeDisk }),
      },
      limits: { memory, ...(cpuLimit ? { cpu: cpuLimit } : generalCpuLimit(context, cpu)) },
    },
    volumeMounts: [...shared, ...volumeMounts],
    // Puts the log's tail into the pod's status, so the operator needs no right to read logs.
    terminationMessagePolicy: 'FallbackToLogsOnError',
    securityContext: {
      allowPrivilegeEscalation: false,
      readOnlyRootFilesystem: true,
      capabilities: { drop: ['ALL'] },
    },
  };
}

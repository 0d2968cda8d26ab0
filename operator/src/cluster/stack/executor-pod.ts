/** What the pod of an executor gets in either mode: a disk for its shuffles, and a node. */
import type { V1Affinity, V1Volume } from '@kubernetes/client-node';
import { codePod } from './code-pod.ts';
import type { StackContext } from './context.ts';
import { envOf, type PodShape } from './pod.ts';
import { withRunnerFiles } from './runner-files.ts';

/** Spark's own scheduler knows the volume by this name. */
const SCRATCH_VOLUME = 'spark-local-dir-1';
const SCRATCH_FOLDER = '/scratch';

/** `peers` are the labels that the executors of one cluster share. */
export function executorPod<Shape extends PodShape>(
  context: StackContext,
  peers: Record<string, string>,
  shape: Shape,
): Shape {
  const spec = { ...shape.spec, ...(context.stack.spark.spread && { affinity: apartFrom(peers) }) };
  const pod = withScratch(context, { ...shape, spec });
  return codePod(context, context.runsJobs ? withRunnerFiles(context, pod) : pod);
}

function apartFrom(matchLabels: Record<string, string>): V1Affinity {
  const term = { topologyKey: 'kubernetes.io/hostname', labelSelector: { matchLabels } };
  return { podAntiAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [term] } };
}

function withScratch<Shape extends PodShape>({ stack }: StackContext, shape: Shape): Shape {
  const { mode, scratch, scratchStorageClassName: storageClassName } = stack.spark;
  if (!scratch) return shape;
  const claim = {
    accessModes: ['ReadWriteOnce'],
    storageClassName,
    resources: { requests: { storage: scratch } },
  };
  const volume: V1Volume = storageClassName
    ? { name: SCRATCH_VOLUME, ephemeral: { volumeClaimTemplate: { spec: claim } } }
    : { name: SCRATCH_VOLUME, emptyDir: { sizeLimit: scratch } };
  const localDirs = mode === 'standalone' ? envOf({ SPARK_LOCAL_DIRS: SCRATCH_FOLDER }) : [];
  return {
    ...shape,
    ownsVolumes: storageClassName !== undefined,
    mounts: [...(shape.mounts ?? []), { volume, at: { mountPath: SCRATCH_FOLDER } }],
    main: {
      ...shape.main,
      env: [...(shape.main.env ?? []), ...localDirs],
      nodeDisk: storageClassName ? undefined : scratch,
    },
  };
}

import type { V1PersistentVolume, V1PersistentVolumeClaim } from '@kubernetes/client-node';
import { join } from 'node:path';
import { inside, nodeName } from './layout.ts';

const className = 'standard';
const provisioner = 'stagewatch.dev/sealed-node';
/** Tells Kubernetes that deleting the volume is left to its provisioner. */
const provisionedBy = 'pv.kubernetes.io/provisioned-by';

export const storageClass = {
  apiVersion: 'storage.k8s.io/v1',
  kind: 'StorageClass',
  metadata: {
    name: className,
    annotations: { 'storageclass.kubernetes.io/is-default-class': 'true' },
  },
  provisioner,
};

export interface VolumePlan {
  create: { folder: string; volume: V1PersistentVolume }[];
  remove: { folder: string; name: string }[];
}

/** Gives each waiting claim a folder of its own, and takes it away when the claim is deleted. */
export function planVolumes(
  claims: readonly V1PersistentVolumeClaim[],
  volumes: readonly V1PersistentVolume[],
): VolumePlan {
  const existing = new Set(volumes.map(nameOf));
  return {
    create: claims
      .filter(isWaiting)
      .map(volumeFor)
      .filter((volume) => !existing.has(nameOf(volume)))
      .map((volume) => ({ folder: folderOf(nameOf(volume)), volume })),
    remove: volumes
      .filter(isAbandoned)
      .map(nameOf)
      .map((name) => ({ folder: folderOf(name), name })),
  };
}

function isWaiting({ metadata, spec }: V1PersistentVolumeClaim): boolean {
  return spec?.storageClassName === className && !spec.volumeName && !metadata?.deletionTimestamp;
}

function isAbandoned({ metadata, spec, status }: V1PersistentVolume): boolean {
  return (
    metadata?.annotations?.[provisionedBy] === provisioner &&
    spec?.persistentVolumeReclaimPolicy === 'Delete' &&
    status?.phase === 'Released'
  );
}

function volumeFor({ metadata = {}, spec = {} }: V1PersistentVolumeClaim): V1PersistentVolume {
  const name = `pvc-${metadata.uid ?? ''}`;
  const thisNode = { key: 'kubernetes.io/hostname', operator: 'In', values: [nodeName] };
  return {
    apiVersion: 'v1',
    kind: 'PersistentVolume',
    metadata: { name, annotations: { [provisionedBy]: provisioner } },
    spec: {
      storageClassName: className,
      claimRef: { namespace: metadata.namespace, name: metadata.name, uid: metadata.uid },
      accessModes: spec.accessModes,
      capacity: spec.resources?.requests,
      persistentVolumeReclaimPolicy: 'Delete',
      // The kubelet applies a pod's fsGroup to a local volume, but not to a hostPath.
      local: { path: folderOf(name) },
      nodeAffinity: { required: { nodeSelectorTerms: [{ matchExpressions: [thisNode] }] } },
    },
  };
}

function nameOf(volume: V1PersistentVolume): string {
  return volume.metadata?.name ?? '';
}

function folderOf(volumeName: string): string {
  return join(inside.state, 'volumes', volumeName);
}

/** What a pod needs in order to read datasets' sources. */
import type { V1EnvVar } from '@kubernetes/client-node';
import type { Dataset } from '../../api/dataset.ts';
import { secretVariable } from '../../api/secrets.ts';
import type { SecretKey } from '../../api/source.ts';
import { mountedSource } from '../../dataflow/mounts.ts';
import type { Mount } from './pod.ts';

/** One mount per claim or ConfigMap: a pod that names a claim twice never starts. */
export function sourceMounts(datasets: Dataset[]): Mount[] {
  const mounts = datasets
    .flatMap((dataset) => mountedSource(dataset) ?? [])
    .map(({ volume, files }) => ({ volume, at: { mountPath: files.folder, readOnly: true } }));
  return [...new Map(mounts.map((mount) => [mount.volume.name, mount])).values()];
}

/** The kubelet reads the Secrets, so the operator needs no right to. */
export function secretEnv(secrets: SecretKey[]): V1EnvVar[] {
  const byVariable = new Map(secrets.map((secret) => [secretVariable(secret), secret]));
  return [...byVariable].map(([name, secretKeyRef]) => ({ name, valueFrom: { secretKeyRef } }));
}

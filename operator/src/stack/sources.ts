/** What a pod needs in order to read datasets' sources. */
import type { V1EnvVar } from '@kubernetes/client-node';
import type { Dataset } from '../api/dataset.ts';
import type { SourceFiles } from '../api/plan.ts';
import { secretVariable } from '../api/secrets.ts';
import type { SecretKey } from '../api/source.ts';
import { shortHash } from './names.ts';
import type { Mount } from './pod.ts';

export interface MountedSource {
  files: SourceFiles & { in: 'mount' };
  mount: Mount;
}

/** How NiFi and the Jobs see a dataset's files, if they are on a volume or in a ConfigMap. */
export function mountedSource({
  source: { volume, configMap },
}: Dataset): MountedSource | undefined {
  if (volume) {
    const claim = { persistentVolumeClaim: { claimName: volume.claimName, readOnly: true } };
    return mounted(claim, { pattern: volume.path, identifyBy: 'metadata' });
  }
  // A mounted key's time is that of the pod's start, so only its content tells versions apart.
  if (configMap)
    return mounted(
      { configMap: { name: configMap.name } },
      { pattern: configMap.key, identifyBy: 'content' },
    );
  return undefined;
}

function mounted(
  volume: object,
  files: Pick<MountedSource['files'], 'pattern' | 'identifyBy'>,
): MountedSource {
  const name = `source-${shortHash(volume)}`;
  const folder = `/sources/${name}`;
  return {
    files: { in: 'mount', folder, ...files },
    mount: { volume: { name, ...volume }, at: { mountPath: folder, readOnly: true } },
  };
}

/** One mount per claim or ConfigMap: a pod that names a claim twice never starts. */
export function sourceMounts(datasets: Dataset[]): Mount[] {
  const mounts = datasets.flatMap((dataset) => mountedSource(dataset)?.mount ?? []);
  return [...new Map(mounts.map((mount) => [mount.volume.name, mount])).values()];
}

/** The kubelet reads the Secrets, so the operator needs no right to. */
export function secretEnv(secrets: SecretKey[]): V1EnvVar[] {
  const byVariable = new Map(secrets.map((secret) => [secretVariable(secret), secret]));
  return [...byVariable].map(([name, secretKeyRef]) => ({ name, valueFrom: { secretKeyRef } }));
}

import type { Dataset } from '../api/dataset.ts';
import type { SourceFiles } from '../api/plan.ts';
import { shortHash } from '../util/names.ts';

export interface MountedSource {
  files: SourceFiles & { in: 'mount' };
  volume: { name: string };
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
  return {
    files: { in: 'mount', folder: `/sources/${name}`, ...files },
    volume: { name, ...volume },
  };
}

import type { V1ConfigMap } from '@kubernetes/client-node';
import { LRUCache } from 'lru-cache';
import type { KubeClient } from './client.ts';
import type { KubeObject, Manifest } from './objects.ts';

export type ConfigMap = Manifest<V1ConfigMap>;
export type ConfigMapReader = (seen: KubeObject) => Promise<ConfigMap | undefined>;

const CACHE_BYTES = 32 * 1024 * 1024;

/** ConfigMaps are watched by metadata alone; this fetches the contents of each version once. */
export function configMapReader(client: KubeClient): ConfigMapReader {
  const cache = new LRUCache<string, ConfigMap>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (configMap) => JSON.stringify(configMap).length,
  });
  return async (seen) => {
    const cached = cache.get(seen.metadata.uid ?? '');
    if (cached && cached.metadata.resourceVersion === seen.metadata.resourceVersion) return cached;
    const live = await client.get<ConfigMap>(seen);
    if (live) cache.set(live.metadata.uid ?? '', live);
    return live;
  };
}

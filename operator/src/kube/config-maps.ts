import type { V1ConfigMap } from '@kubernetes/client-node';
import { LRUCache } from 'lru-cache';
import type { KubeClient } from './client.ts';
import type { KubeObject, Manifest } from './objects.ts';

export type ConfigMap = Manifest<V1ConfigMap>;

const CACHE_BYTES = 32 * 1024 * 1024;

/** ConfigMaps are watched by metadata alone; this fetches the contents of each version once. */
export class ConfigMapReader {
  readonly #client: KubeClient;
  readonly #cache = new LRUCache<string, ConfigMap>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (configMap) => JSON.stringify(configMap).length,
  });

  constructor(client: KubeClient) {
    this.#client = client;
  }

  async read(seen: KubeObject): Promise<ConfigMap | undefined> {
    const cached = this.#cache.get(seen.metadata.uid ?? '');
    if (cached && cached.metadata.resourceVersion === seen.metadata.resourceVersion) return cached;
    const live = await this.#client.get<ConfigMap>(seen);
    if (live) this.#cache.set(live.metadata.uid ?? '', live);
    return live;
  }
}

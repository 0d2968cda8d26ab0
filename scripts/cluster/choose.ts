import { join } from 'node:path';
import { cache } from '../../operator/src/toolchain/paths.js';
import { hasEngine } from '../images/docker.ts';
import type { Cluster } from './cluster.ts';
import { KindCluster } from './kind.ts';
import { SealedNode } from './sealed/sealed-node.ts';

/** A sealed node that is up, or else kind where a Docker engine answers, or else a sealed node. */
export async function chooseCluster(): Promise<Cluster> {
  const sealed = new SealedNode(join(cache, 'sealed-node'));
  if (await sealed.isUp()) return sealed;
  return (await hasEngine()) ? new KindCluster(join(cache, 'kind')) : sealed;
}

import { interruption } from '../../operator/src/toolchain/interruption.ts';
import { withLock } from '../../operator/src/toolchain/lock.ts';
import { announce, step } from '../../operator/src/toolchain/messages.js';
import { imageNames, imageOf } from '../images/image.ts';
import { chooseCluster } from './choose.ts';
import type { Cluster } from './cluster.ts';
import { deploy } from './deploy.ts';

const lock = 'cluster';

/**
 * Runs `work` on a cluster that runs the checkout's code. A cluster that was already up stays up.
 * One that is started here is stopped afterwards, unless it is to be kept; a kept one outlasts a
 * failed deployment too, so that it can be examined, but not an interrupted one.
 */
export async function withCluster<T>(
  { keep }: { keep: boolean },
  work: (cluster: Cluster) => Promise<T>,
): Promise<T> {
  const images = imageNames.map(imageOf);
  const cluster = await chooseCluster();
  const duty = { stop: false };
  try {
    await withLock(lock, async () => {
      duty.stop = !(await cluster.isUp());
      if (duty.stop) await step('Starting the cluster', () => cluster.start());
      try {
        await deploy(cluster, images);
      } finally {
        if (duty.stop && keep && !interruption.aborted) {
          await cluster.keep();
          duty.stop = false;
          announce('The cluster stays up until `npm run -s cluster -- down`');
        }
      }
    });
    return await work(cluster);
  } finally {
    if (duty.stop) await step('Stopping the cluster', () => cluster.stop());
  }
}

export async function stopCluster(): Promise<void> {
  const cluster = await chooseCluster();
  await withLock(lock, () => step('Stopping the cluster', () => cluster.stop()));
}

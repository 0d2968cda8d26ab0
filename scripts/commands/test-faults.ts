import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { vitestCommand } from '../checks/check.ts';
import { execIn } from '../cluster/access.ts';
import { loadImages } from '../cluster/deploy.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { lastRelease } from '../images/release.ts';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { kubernetesClients, kubernetesServers } from '../tools/kubernetes.ts';

// A filter may name files of the other project alone.
const args = ['--passWithNoTests', ...process.argv.slice(2)];

await main(async () => {
  // Fetched here, so that no test's time limit has to cover a download.
  await kubernetesServers();
  await kubernetesClients();
  const [vitest, ...words] = vitestCommand('faults', ...args);
  return (
    (await handOver(vitest, words)) ||
    withCluster({ keep: false }, async (cluster) => {
      // Nothing can be built from inside a sealed node.
      await loadImages(cluster, (await lastRelease()).images);
      return execIn(cluster, vitestCommand('faults/cluster', ...args));
    })
  );
});

import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { execIn } from '../cluster/access.ts';
import { loadImages } from '../cluster/deploy.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { lastRelease } from '../images/release.ts';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { kubernetesClients, kubernetesServers } from '../tools/kubernetes.ts';

const vitest = 'node_modules/.bin/vitest';

function argsFor(project: string): string[] {
  // A filter may name files of the other project alone.
  return ['run', `--project=${project}`, '--passWithNoTests', ...process.argv.slice(2)];
}

await main(async () => {
  // Fetched here, so that no test's time limit has to cover a download.
  await kubernetesServers();
  await kubernetesClients();
  return (
    (await handOver(vitest, argsFor('faults'), {})) ||
    withCluster({ keep: false }, async (cluster) => {
      // Nothing can be built from inside a sealed node.
      await loadImages(cluster, (await lastRelease()).images);
      return execIn(cluster, [vitest, ...argsFor('faults/cluster')]);
    })
  );
});

import { handOver } from '../bootstrap/hand-over.js';
import { main } from '../lib/interruption.ts';
import { kubernetesClients, kubernetesServers } from '../tools/kubernetes.ts';

await main(async () => {
  // Fetched here, so that no test's time limit has to cover a download.
  await kubernetesServers();
  await kubernetesClients();
  const args = ['run', '--project=faults', ...process.argv.slice(2)];
  return handOver('node_modules/.bin/vitest', args, {});
});

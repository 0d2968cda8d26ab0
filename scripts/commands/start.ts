import { announce } from '../bootstrap/messages.js';
import { execIn } from '../cluster/access.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { main } from '../lib/interruption.ts';

const study = 'manifests/disk-failures';

await main(async () => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== '--keep')) {
    console.error('usage: npm start [-- --keep]');
    return 2;
  }
  return withCluster({ keep: args.includes('--keep') }, async (cluster) => {
    for (const action of ['run', 'bench']) {
      announce(`stagewatch ${action} ${study}`);
      const code = await execIn(cluster, ['stagewatch', action, study]);
      if (code !== 0) return code;
    }
    return 0;
  });
});

import { join } from 'node:path';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { announce } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { execIn } from '../cluster/access.ts';
import { NoClusterError, withCluster } from '../cluster/lifecycle.ts';

const study = 'manifests/disk-failures';

await main(async () => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== '--keep')) {
    console.error('usage: npm start [-- --keep]');
    return 2;
  }
  try {
    return await withCluster({ keep: args.includes('--keep') }, (cluster) =>
      runAndBench([], (words) => execIn(cluster, ['stagewatch', ...words])),
    );
  } catch (error) {
    if (!(error instanceof NoClusterError)) throw error;
    announce(`No cluster can be started here. ${error.message}`);
    announce('Using local mode instead: Spark alone, with no Kubernetes, NiFi, HDFS or Redis');
    const cli = join(checkout, 'operator/src/cli/main.ts');
    return runAndBench(['--local'], (words) => handOver(process.execPath, [cli, ...words]));
  }
});

async function runAndBench(
  flags: string[],
  stagewatch: (words: string[]) => Promise<number>,
): Promise<number> {
  for (const action of ['run', 'bench']) {
    const words = [action, study, ...flags];
    announce(`stagewatch ${words.join(' ')}`);
    const code = await stagewatch(words);
    if (code !== 0) return code;
  }
  return 0;
}

import { measurements } from '../../bench/measurements/index.ts';
import { parseOptions } from '../../bench/options.ts';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { execIn } from '../cluster/access.ts';
import { withCluster } from '../cluster/lifecycle.ts';

await main(async () => {
  const args = process.argv.slice(2);
  const { chosen } = parseOptions(args, measurements);
  for (const { fetchTools } of chosen) await fetchTools?.();
  const script = ['bench/main.ts', ...args];
  return chosen.some(({ needsCluster }) => needsCluster)
    ? withCluster({ keep: false }, (cluster) => execIn(cluster, [process.execPath, ...script]))
    : handOver(process.execPath, script);
});

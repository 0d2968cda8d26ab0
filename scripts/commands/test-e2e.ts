import { main } from '../../operator/src/toolchain/interruption.ts';
import { execIn } from '../cluster/access.ts';
import { withCluster } from '../cluster/lifecycle.ts';

const vitest = ['node_modules/.bin/vitest', 'run', '--project=e2e', '--tagsFilter=!slow'] as const;

await main(() =>
  withCluster({ keep: false }, (cluster) => execIn(cluster, [...vitest, ...process.argv.slice(2)])),
);

import { main } from '../../operator/src/toolchain/interruption.ts';
import { vitestCommand } from '../checks/check.ts';
import { execIn } from '../cluster/access.ts';
import { withCluster } from '../cluster/lifecycle.ts';

await main(() =>
  withCluster({ keep: false }, (cluster) =>
    execIn(cluster, vitestCommand('e2e', ...process.argv.slice(2))),
  ),
);

import { main } from '../../operator/src/toolchain/interruption.ts';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import type { Command } from '../../operator/src/toolchain/run.ts';
import { execIn } from '../cluster/access.ts';
import { chooseCluster } from '../cluster/choose.ts';
import { stopCluster, withCluster } from '../cluster/lifecycle.ts';

const usage = `usage: npm run -s cluster -- COMMAND

  up               start the cluster if need be, build what has changed, and install the chart
  down             stop the cluster, and delete its objects and volumes
  exec COMMAND...  run COMMAND with kubectl, helm and stagewatch aimed at the cluster`;

await main(async () => {
  const [action, program, ...args] = process.argv.slice(2);
  if (action === 'exec' && program) return exec([program, ...args]);
  if (action === 'up' && !program) return withCluster({ keep: true }, () => Promise.resolve());
  if (action === 'down' && !program) return stopCluster();
  console.error(usage);
  return 2;
});

async function exec(command: Command): Promise<number> {
  const cluster = await chooseCluster();
  if (await cluster.isUp()) return execIn(cluster, command);
  throw new ScriptError('The cluster is not up. Start it with `npm run -s cluster -- up`.');
}

import { execIn } from '../cluster/access.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { main } from '../lib/interruption.ts';
import { localSpark } from '../tools/spark.ts';

const vitest = ['node_modules/.bin/vitest', 'run', '--project=slow'] as const;

await main(async () => {
  // Nothing can be fetched from inside a sealed node.
  await localSpark();
  return withCluster({ keep: false }, (cluster) =>
    execIn(cluster, [...vitest, ...process.argv.slice(2)]),
  );
});

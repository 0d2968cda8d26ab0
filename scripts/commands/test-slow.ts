import { main } from '../../operator/src/toolchain/interruption.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { execIn } from '../cluster/access.ts';
import { loadImages } from '../cluster/deploy.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { sparkImageOf } from '../images/image.ts';
import { nightlyJobTools, OLDER_SPARK } from '../tools/nightly-job.ts';

const vitest = ['node_modules/.bin/vitest', 'run', '--project=slow'] as const;

await main(async () => {
  // Nothing can be fetched from inside a sealed node.
  await localSpark();
  await nightlyJobTools();
  return withCluster({ keep: false }, async (cluster) => {
    await loadImages(cluster, [sparkImageOf(OLDER_SPARK)]);
    return execIn(cluster, [...vitest, ...process.argv.slice(2)]);
  });
});

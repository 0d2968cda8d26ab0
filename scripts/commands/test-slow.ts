import { announce, ScriptError } from '../../operator/src/toolchain/messages.js';
import { runChecks } from '../checks/check.ts';
import { slowRunner } from '../checks/suites.ts';
import { execIn } from '../cluster/access.ts';
import { loadImages } from '../cluster/deploy.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { sparkImageOf } from '../images/image.ts';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { queryFolder, tpcgen } from '../../operator/src/toolchain/tpc.ts';
import { fetchTablePackages, lakeWriters } from '../tools/lake-writers.ts';
import { nightlyJobTools } from '../tools/nightly-job.ts';
import { OLDER_SPARK } from '../tools/older-spark.ts';
import { hadoopServers } from '../tools/yarn.ts';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { sparkPython } from '../../operator/src/toolchain/python.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';

const vitest = ['node_modules/.bin/vitest', 'run', '--project=slow'] as const;

await main(async () => {
  const args = process.argv.slice(2);
  if (args.length > 0)
    announce("Arguments pick among Vitest's tests. For pytest's, run: npm test -- slow-runner");
  const outcomes = args.length > 0 ? [] : await runChecks(slowRunner);
  // Nothing can be fetched from inside a sealed node.
  await localSpark();
  await nightlyJobTools();
  await Promise.all([guardJar(), hadoopServers(), sparkPython(OLDER_SPARK)]);
  await Promise.all([lakeWriters(), fetchTablePackages(), tpcgen(), queryFolder('tpch')]);
  const code = await withCluster({ keep: false }, async (cluster) => {
    await loadImages(cluster, [sparkImageOf(OLDER_SPARK)]);
    return execIn(cluster, [...vitest, ...args]);
  });
  if (outcomes.every(({ passed }) => passed)) return code;
  throw new ScriptError('The slow runner tests failed. Their report comes first, above.');
});

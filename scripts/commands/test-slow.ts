import { join } from 'node:path';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { announce, ScriptError } from '../../operator/src/toolchain/messages.js';
import { vitestCommand } from '../checks/check.ts';
import { SLOW_PARTS } from '../checks/suites.ts';
import { execIn } from '../cluster/access.ts';
import { loadImages } from '../cluster/deploy.ts';
import { withCluster } from '../cluster/lifecycle.ts';
import { sparkImageOf } from '../images/image.ts';
import { interruption, main } from '../../operator/src/toolchain/interruption.ts';
import { queryFolder, tpcgen } from '../../operator/src/toolchain/tpc.ts';
import { fetchTablePackages, lakeWriters } from '../tools/lake-writers.ts';
import { nightlyJobTools } from '../tools/nightly-job.ts';
import { OLDER_SPARK } from '../tools/older-spark.ts';
import { hadoopServers } from '../tools/yarn.ts';
import { bubblewrap } from '../../operator/src/local/sandbox/barrier.ts';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { sparkPython } from '../../operator/src/toolchain/python.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';

/** Resolves to the exit code of the parts that need no cluster. */
async function runSlowParts(args: string[]): Promise<number> {
  const names = Object.keys(SLOW_PARTS);
  if (args.length === 0)
    return handOver(process.execPath, [join(import.meta.dirname, 'test.ts'), ...names]);
  announce(`Arguments pick from test/slow alone. For the rest: npm test -- ${names.join(' ')}`);
  return 0;
}

await main(async () => {
  const args = process.argv.slice(2);
  const partsCode = await runSlowParts(args);
  interruption.throwIfAborted();
  // Nothing can be fetched from inside a sealed node.
  await localSpark();
  await nightlyJobTools();
  await Promise.all([guardJar(), bubblewrap(), hadoopServers(), sparkPython(OLDER_SPARK)]);
  await Promise.all([lakeWriters(), fetchTablePackages(), tpcgen(), queryFolder('tpch')]);
  const code = await withCluster({ keep: false }, async (cluster) => {
    await loadImages(cluster, [sparkImageOf(OLDER_SPARK)]);
    return execIn(cluster, vitestCommand('slow', ...args));
  });
  if (partsCode === 0) return code;
  throw new ScriptError('A part that needs no cluster failed. Its report comes first, above.');
});

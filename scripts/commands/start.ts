import { join } from 'node:path';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { interruption, main } from '../../operator/src/toolchain/interruption.ts';
import { announce } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { messageOf } from '../../operator/src/util/errors.ts';
import { execIn } from '../cluster/access.ts';
import { withCluster } from '../cluster/lifecycle.ts';

const study = 'manifests/disk-failures';
/** One question, on enough rows that two cores can settle it in minutes. */
const ROWS = '--rows=disks=500000';
const FIRST_QUESTION = ['--vary=format=parquet', '--precision=10', '--budget=4m'];

await main(async () => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== '--keep')) {
    console.error('usage: npm start [-- --keep]');
    return 2;
  }
  const seen = { cluster: false };
  try {
    return await withCluster({ keep: args.includes('--keep') }, (cluster) => {
      seen.cluster = true;
      return runAndBench([], (words) => execIn(cluster, ['stagewatch', ...words]));
    });
  } catch (error) {
    if (seen.cluster || interruption.aborted) throw error;
    announce(`No cluster can be started here. ${messageOf(error)}`);
    announce('Using local mode instead: Spark alone, with no Kubernetes, NiFi, HDFS or Redis');
    const cli = join(checkout, 'operator/src/cli/main.ts');
    return runAndBench(['--local'], (words) => handOver(process.execPath, [cli, ...words]));
  }
});

async function runAndBench(
  flags: string[],
  stagewatch: (words: string[]) => Promise<number>,
): Promise<number> {
  for (const words of [
    ['run', study, ROWS, ...flags],
    ['bench', study, ROWS, ...FIRST_QUESTION, ...flags],
  ]) {
    announce(`stagewatch ${words.join(' ')}`);
    const code = await stagewatch(words);
    if (code !== 0) return code;
  }
  announce('That was SQL against RDDs. Without --vary, bench also compares Avro with Parquet');
  return 0;
}

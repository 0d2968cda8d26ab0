import { mavenJar } from '../../operator/src/toolchain/java.ts';
import { unpacked } from '../../operator/src/toolchain/tpc.ts';

/** The folder of Trino's answers to TPC-H at scale 0.01. */
export async function tpchAnswers(): Promise<string> {
  return unpacked(await mavenJar('io.trino.tpch', 'tpch', '1.2'), 'io/trino/tpch/queries');
}

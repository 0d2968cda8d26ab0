/** `init --suite`: an ordinary study of tables and a folder of queries, which are made first. */
import { readdirSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { generateTables, queryFolder, type Suite } from '../../toolchain/tpc.ts';
import { checkAbsent } from './folder.ts';

const NAMES = { tpch: 'TPC-H', tpcds: 'TPC-DS' };
const STACK = ['stack:', '  spark:', '    memory: 3Gi # For each of two workers.'];
const WITHOUT_ANSI =
  "    conf: {spark.sql.ansi.enabled: 'false'} # At a small scale, q90 divides by zero.";

export interface MadeSuite {
  tables: string[];
  queries: string;
  notice: string;
  preamble: string[];
}

export async function makeSuite(suite: Suite, scale: number, folder: string): Promise<MadeSuite> {
  await checkAbsent(folder, ['data']);
  const queries = await queryFolder(suite);
  const [draft, data] = [join(folder, `.data-${process.pid}`), join(folder, 'data')];
  try {
    await generateTables(suite, scale, draft);
    await rename(draft, data);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  const notice = `Derived from ${NAMES[suite]}, at scale ${scale}. Its results are not comparable with official ones.`;
  return {
    // TPC-DS has a table that only describes the generator.
    tables: readdirSync(data)
      .filter((name) => !name.startsWith('dbgen'))
      .map((name) => join(data, name)),
    queries,
    notice,
    preamble: [`# ${notice}`, ...STACK, ...(suite === 'tpcds' ? [WITHOUT_ANSI] : [])],
  };
}

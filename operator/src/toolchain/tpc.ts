/** The data generator and the query texts of the suites, each from its own package. */
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cached } from './cached.js';
import { javaEnvironment, mavenJar } from './java.ts';
import { pinnedVersion, virtualEnvironment } from './python.ts';
import { capture } from './run.ts';

export type Suite = 'tpch' | 'tpcds';

export async function tpcgen(): Promise<string> {
  return join(dirname(await virtualEnvironment('tpcgen', ['tpcgen-cli==4.0.0'])), 'tpcgen-cli');
}

/** Writes a Parquet file for each table, on all cores and a part at a time. */
export async function generateTables(suite: Suite, scale: number, folder: string): Promise<void> {
  const options = [`--scale-factor=${scale}`, `--output-dir=${folder}`, '--no-progress'];
  await capture([await tpcgen(), suite, 'parquet', ...options]);
}

/** The folder of the texts that Spark's own tests run. */
export async function queryFolder(suite: Suite): Promise<string> {
  const jar = await mavenJar(
    'org.apache.spark',
    'spark-sql_2.13',
    pinnedVersion('pyspark'),
    'tests',
  );
  const folder = await unpacked(jar, suite);
  return suite === 'tpcds' ? withCurrentColumns(folder) : folder;
}

/** Spark's q30 names a column as TPC-DS 1 did, and the generator as later versions do. */
function withCurrentColumns(folder: string): Promise<string> {
  const tool = { name: 'tpcds', description: 'the queries of TPC-DS', inputs: [folder] };
  return cached(tool, async (draft) => {
    await cp(folder, draft, { recursive: true });
    const file = join(draft, 'q30.sql');
    const text = await readFile(file, 'utf8');
    await writeFile(file, text.replaceAll(/\bc_last_review_date\b/g, '$&_sk'));
  });
}

/** One folder of a jar. */
export async function unpacked(jar: string, path: string): Promise<string> {
  const tool = { name: 'texts', description: `the files of ${path}`, inputs: [jar, path] };
  const folder = await cached(tool, async (draft) => {
    await mkdir(draft);
    await capture(['jar', 'xf', jar, `${path}/`], { cwd: draft, env: await javaEnvironment() });
  });
  return join(folder, path);
}

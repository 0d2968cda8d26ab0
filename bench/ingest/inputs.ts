/** What the ingest measurement reads and runs. Each is made once, and then comes from the cache. */
import { globSync, readFileSync, renameSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { cached, withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { maven } from '../../operator/src/toolchain/java.ts';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { sparkPython } from '../../operator/src/toolchain/python.ts';
import { run } from '../../operator/src/toolchain/run.ts';
import { STUDY } from '../study.ts';

export const FILES = 200;

export function rowsWanted(): number {
  const rows = Number(process.env.STAGEWATCH_BENCH_ROWS ?? 3_000_000);
  if (rows > 0 && rows % FILES === 0) return rows;
  throw new ScriptError(`STAGEWATCH_BENCH_ROWS must be a positive multiple of ${FILES}.`);
}

/** A folder with disks.csv, tenth.csv, and many/, whose 0-*.csv are a tenth of its files. */
export function diskFiles(rows: number): Promise<string> {
  const script = join(checkout, 'bench/ingest/write_disks.py');
  const sizes = [String(rows), String(FILES)];
  const inputs = [...sizes, ...[script, join(STUDY, 'generate.py')].map(textOf)];
  return cached({ name: 'bench-disks', description: `${rows} rows`, inputs }, async (draft) =>
    run([await sparkPython(), '-B', script, draft, ...sizes], { env: { PYTHONPATH: STUDY } }),
  );
}

/** A folder of the NARs that the original study's flow needs. */
export function stockNars(): Promise<string> {
  const project = join(checkout, 'bench/baselines/nifi');
  const dockerfile = textOf(join(checkout, 'images/nifi/Dockerfile'));
  const version = /NIFI_VERSION=(\S+)/.exec(dockerfile)?.[1] ?? '';
  const sources = globSync(['pom.xml', 'src/**/services/*'], { cwd: project }).sort();
  const inputs = [version, ...sources.map((name) => textOf(join(project, name)))];
  return cached({ name: 'bench-nars', description: "NiFi's stock processors", inputs }, (draft) =>
    withScratchFolder(async (copy) => {
      await cp(project, copy, { recursive: true });
      await maven('--quiet', `--file=${copy}`, `-Dnifi.version=${version}`, 'package');
      renameSync(join(copy, 'target/nars'), draft);
    }),
  );
}

function textOf(path: string): string {
  return readFileSync(path, 'utf8');
}

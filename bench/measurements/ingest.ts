/** NiFi's ingest of the disk study's file, against the original study's flow and against Spark. */
import { chmod, cp, mkdtemp, readFile, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { remove } from '../../operator/src/toolchain/cached.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { run } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { buildServerImages, withRoomForServers } from '../../scripts/servers/surroundings.ts';
import type { Setting } from '../ingest/compare.ts';
import { diskFiles, rowsWanted, stockNars } from '../ingest/inputs.ts';
import type { Line } from '../line.ts';
import type { Measurement } from '../measurement.ts';

async function fetchTools() {
  const rows = rowsWanted();
  await buildServerImages();
  return { rows, disks: await diskFiles(rows), nars: await stockNars(), spark: await localSpark() };
}

export const ingest: Measurement = {
  needsCluster: false,
  rounds: 2,
  fetchTools,
  async run(rounds) {
    const { rows, disks, nars, spark } = await fetchTools();
    // NiFi's user could not enter a home folder, where the cache usually is.
    const folder = await realpath(await mkdtemp(join(tmpdir(), 'stagewatch-disks-')));
    try {
      await cp(disks, folder, { recursive: true });
      await chmod(folder, 0o755);
      const output = join(folder, 'lines.json');
      const setting: Setting = { rounds, rows, folder, nars, python: spark.python, output };
      const script = join(checkout, 'bench/ingest/compare.ts');
      await run(await withRoomForServers([process.execPath, script, JSON.stringify(setting)]), {
        env: { ...spark.env, SPARK_LOCAL_IP: '127.0.0.1' },
      });
      return JSON.parse(await readFile(output, 'utf8')) as Line[];
    } finally {
      await remove(folder);
    }
  },
};

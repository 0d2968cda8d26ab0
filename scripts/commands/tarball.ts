/** `npm pack`, with the reader and the guard built, so that a first command waits for no Maven build. */
import { cp } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { remove } from '../../operator/src/toolchain/cached.js';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { packedTools } from '../../operator/src/toolchain/paths.js';
import { sparkReaderJar } from '../../operator/src/toolchain/reader.ts';

await main(async () => {
  const folders = [await sparkReaderJar(), await guardJar()].map(dirname);
  try {
    for (const folder of folders)
      await cp(folder, join(packedTools, basename(folder)), { recursive: true });
    return await handOver('npm', ['pack', ...process.argv.slice(2)]);
  } finally {
    await remove(packedTools);
  }
});

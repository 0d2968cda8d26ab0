/** Whether this machine can run `--local`. */
import { access, constants, mkdir, statfs } from 'node:fs/promises';
import { availableParallelism, totalmem } from 'node:os';
import { ownTools } from '../../toolchain/own-tools.ts';
import { cache } from '../../toolchain/paths.js';
import { messageOf } from '../../util/errors.ts';
import { counted, formatBytes } from '../../util/numbers.ts';
import { type Check, checkOf, type Diagnosis } from './check.ts';

/** Java, Python and one PySpark; and the heap of a default stack, with its overhead. */
const LEAST_BYTES = { disk: 3e9, memory: 4e9 };
const OTHER_CACHE = 'Set STAGEWATCH_CACHE to another folder.';

export async function checkMachine(): Promise<Check[]> {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return [
    checkOf('system', {
      found: `${process.platform} on ${process.arch}, with ${counted(availableParallelism(), 'core')} and Node ${process.versions.node}`,
      remedy: process.platform === 'win32' && 'Run it in WSL.',
    }),
    checkOf('memory', {
      found: formatBytes(memory),
      remedy: memory < LEAST_BYTES.memory && `Spark needs ${formatBytes(LEAST_BYTES.memory)}.`,
    }),
    await checkTools(),
    checkOf(
      'cache',
      await roomInCache().catch((error: unknown) => ({
        found: messageOf(error),
        remedy: OTHER_CACHE,
      })),
    ),
  ];
}

async function roomInCache(): Promise<Diagnosis> {
  await mkdir(cache, { recursive: true });
  await access(cache, constants.W_OK);
  const { bavail, bsize } = await statfs(cache);
  return {
    found: `${cache} has ${formatBytes(bavail * bsize)} free`,
    remedy:
      bavail * bsize < LEAST_BYTES.disk &&
      `The tools take ${formatBytes(LEAST_BYTES.disk)}. ${OTHER_CACHE}`,
  };
}

async function checkTools(): Promise<Check> {
  try {
    const own = await ownTools();
    return checkOf('tools', {
      found: own ? `${own.javaHome} and ${own.python}` : 'micromamba fetches Java and Python',
    });
  } catch (error) {
    return { name: 'tools', state: 'problem', message: messageOf(error) };
  }
}

import { mkdir, readlink, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { interruption } from './interruption.ts';
import { announce } from './messages.js';
import { cache } from './paths.js';
import { isRunning } from './programs.js';
import { waitFor } from './wait.ts';

const patienceSeconds = 3600;

/** Runs `work` while no other process holds the named lock. A dead holder's lock is taken over. */
export async function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const lock = join(cache, `${name}.lock`);
  await mkdir(cache, { recursive: true });

  let announced: number | undefined;
  await waitFor(lock, patienceSeconds, async () => {
    if (await acquire(lock)) return true;
    const holder = await readlink(lock).then(Number, () => undefined);
    if (holder === undefined) return false;
    if (!isRunning(holder)) {
      await rm(lock, { force: true });
      return false;
    }
    interruption.throwIfAborted();
    if (holder !== announced) announce(`Waiting for process ${String(holder)}, which has ${lock}`);
    announced = holder;
    return false;
  });
  try {
    return await work();
  } finally {
    await rm(lock, { force: true });
  }
}

/** A symbolic link is created together with its content, so a lock always names its holder. */
async function acquire(lock: string): Promise<boolean> {
  try {
    await symlink(String(process.pid), lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { lock } from 'proper-lockfile';
import { interruption } from './interruption.ts';
import { announce, ScriptError } from './messages.js';
import { cache } from './paths.js';
import { waitFor } from './wait.ts';

const patienceSeconds = 3600;
/** A holder renews its lock, so one of this age is a dead process's. */
const staleMilliseconds = 20_000;
const renewalMilliseconds = 2000;

type Release = () => Promise<void>;

/** Runs `work` while no other process holds the named lock. A dead holder's lock is taken over. */
export async function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const path = join(cache, 'locks', name);
  await mkdir(dirname(path), { recursive: true });

  let release = await acquire(path);
  if (!release) {
    announce(`Waiting for the process that has ${path}`);
    await waitFor(path, patienceSeconds, async () => {
      interruption.throwIfAborted();
      release = await acquire(path);
      return release !== undefined;
    });
  }
  try {
    return await work();
  } finally {
    await release?.();
  }
}

async function acquire(path: string): Promise<Release | undefined> {
  try {
    return await lock(path, {
      lockfilePath: path,
      realpath: false,
      stale: staleMilliseconds,
      update: renewalMilliseconds,
      // Ends the process, since `work` can no longer count on being alone.
      onCompromised: () => {
        throw new ScriptError(`${path} was removed or taken over; run the command again.`);
      },
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ELOCKED') return undefined;
    throw error;
  }
}

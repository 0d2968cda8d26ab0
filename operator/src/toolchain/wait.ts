import { setTimeout as sleep } from 'node:timers/promises';
import { ScriptError } from './messages.js';

const pollMilliseconds = 200;

/** Polls `condition` until it holds. A condition that throws ends the wait. */
export async function waitFor(
  description: string,
  seconds: number,
  condition: () => boolean | Promise<boolean>,
): Promise<void> {
  const deadline = performance.now() + seconds * 1000;
  while (!(await condition())) {
    if (performance.now() > deadline) {
      throw new ScriptError(`Gave up waiting for ${description} after ${String(seconds)} s.`);
    }
    await sleep(pollMilliseconds);
  }
}

import pWaitFor from 'p-wait-for';
import { ScriptError } from './messages.js';

const pollMilliseconds = 200;

/** Polls `condition` until it holds. A condition that throws ends the wait. */
export async function waitFor(
  description: string,
  seconds: number,
  condition: () => boolean | Promise<boolean>,
): Promise<void> {
  const message = new ScriptError(`Gave up waiting for ${description} after ${seconds} s.`);
  await pWaitFor(condition, {
    interval: pollMilliseconds,
    timeout: { milliseconds: seconds * 1000, message },
  });
}

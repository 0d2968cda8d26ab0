import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 1000;
/** A wait then runs over by at most a tenth. */
const GROWTH = 1.1;

/** The pauses between polls: short while a quick answer is likely, and then easy on the server. */
export function* pauses(): Generator<number, never> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * GROWTH, LONGEST_PAUSE_MS))
    yield pause;
}

/** Polls until `attempt` gives a value. */
export async function poll<T>(
  awaited: string,
  seconds: number,
  attempt: () => Promise<T | undefined>,
): Promise<T> {
  const deadline = Date.now() + seconds * 1000;
  const pause = pauses();
  do {
    const value = await attempt();
    if (value !== undefined) return value;
    await sleep(pause.next().value);
  } while (Date.now() < deadline);
  throw new Error(`gave up waiting for ${awaited} after ${String(seconds)} s`);
}

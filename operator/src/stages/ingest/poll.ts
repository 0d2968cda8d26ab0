import pWaitFor from 'p-wait-for';

/** NiFi mostly answers within a second, and an ingest waits for it several times. */
const INTERVAL_MS = 50;

/** Polls until `attempt` gives a value. */
export function poll<T>(
  awaited: string,
  seconds: number,
  attempt: () => Promise<T | undefined>,
): Promise<T> {
  const message = `gave up waiting for ${awaited} after ${seconds} s`;
  return pWaitFor<T>(
    async () => {
      const value = await attempt();
      return value !== undefined && pWaitFor.resolveWith<T>(value);
    },
    { interval: INTERVAL_MS, timeout: { milliseconds: seconds * 1000, message } },
  );
}

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 30_000;

/** Doubles with each failure, with jitter so that many keys do not retry in step. */
export function backoffMs(failures: number): number {
  const delay = Math.min(FIRST_DELAY_MS * 2 ** (failures - 1), LONGEST_DELAY_MS);
  return delay * (0.75 + Math.random() / 4);
}

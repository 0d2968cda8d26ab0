import { setTimeout } from 'node:timers/promises';

/** Waits, but no longer than until the signal. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(Math.max(0, ms), undefined, { signal }).catch(() => undefined);
}

/** RFC 3339 to the second, as Kubernetes writes times. */
export function toTimestamp(date: Date): string {
  return date.toISOString().replace(/\.\d+Z$/, 'Z');
}

export function secondsSince(timestamp: string, now: Date): number {
  return (now.getTime() - Date.parse(timestamp)) / 1000;
}

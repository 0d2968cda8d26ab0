import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { type Handler, WorkQueue } from '../../../operator/src/kube/work-queue.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const sleep = (ms: number) => new Promise<undefined>((resolve) => setTimeout(resolve, ms));

function startQueue(handle: Handler) {
  const calls: string[] = [];
  const stop = new AbortController();
  const queue = new WorkQueue((key) => (calls.push(key), handle(key)), 2);
  return { queue, calls, stop, stopped: queue.run(stop.signal) };
}

test('a key that is added while it is handled is handled once more, afterwards', async () => {
  const { queue, calls } = startQueue(() => sleep(100));
  for (let times = 0; times < 5; times++) queue.add('a');
  await vi.advanceTimersByTimeAsync(99);
  expect(calls).toEqual(['a']);
  await vi.advanceTimersByTimeAsync(1000);
  expect(calls).toEqual(['a', 'a']);
});

test('a key that keeps failing backs off, and delays no other', async () => {
  const { queue, calls } = startQueue(async (key) =>
    key === 'bad' ? Promise.reject(new Error()) : undefined,
  );
  queue.add('bad');
  await vi.advanceTimersByTimeAsync(60_000);
  expect(calls.length).toBeGreaterThan(5);
  expect(calls.length).toBeLessThan(15);
  queue.add('good');
  await vi.advanceTimersByTimeAsync(0);
  expect(calls.at(-1)).toBe('good');
});

test('a key is due again when its handler says so', async () => {
  const { queue, calls } = startQueue(async () => 30);
  queue.add('a');
  await vi.advanceTimersByTimeAsync(65_000);
  expect(calls).toHaveLength(3);
});

test('stopping finishes the work that has begun, and begins no more', async () => {
  const done: string[] = [];
  const { queue, stop, stopped } = startQueue(
    async (key) => void (await sleep(100), done.push(key)),
  );
  for (const key of 'abc') queue.add(key);
  stop.abort();
  await vi.advanceTimersByTimeAsync(1000);
  await stopped;
  expect(done).toEqual(['a', 'b']);
});

test('an urgent key goes ahead of those that wait, also when it is retried', async () => {
  let fails = true;
  const { queue, calls } = startQueue(async (key) => {
    if (key !== 'urgent') return sleep(1000);
    if (!fails) return undefined;
    fails = false;
    throw new Error();
  });
  for (const key of [...'abcdef', 'urgent']) queue.add(key);
  queue.add('urgent', { urgent: true });
  await vi.advanceTimersByTimeAsync(10_000);
  expect(calls).toEqual(['a', 'b', 'urgent', 'c', 'd', 'urgent', 'e', 'f']);
});

test('passes that wait for nothing still let the event loop turn', async () => {
  vi.useRealTimers();
  const { queue, calls } = startQueue(async () => undefined);
  for (let key = 0; key < 100; key++) queue.add(String(key));
  await new Promise((resolve) => setImmediate(resolve));
  expect(calls).toHaveLength(2);
  await vi.waitFor(() => expect(calls).toHaveLength(100));
});

import { availableParallelism } from 'node:os';
import { interruption } from '../../operator/src/toolchain/interruption.ts';

/** Starts the items in their order. After a failure it starts no more, and waits for what is running. */
export async function twoAtATime<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const waiting = [...items];
  const failures: unknown[] = [];
  const takeTurns = async () => {
    for (let item = waiting.shift(); item !== undefined; item = waiting.shift()) {
      if (failures.length > 0 || interruption.aborted) return;
      await work(item).catch((error: unknown) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: Math.min(2, availableParallelism()) }, takeTurns));
  interruption.throwIfAborted();
  if (failures.length > 0) throw failures[0];
}

import { expect, it } from 'vitest';
import { shuffled } from '../../../../operator/src/experiment/stats/shuffle.ts';

it('keeps the order that a seed has always given', () => {
  // Python: sorted(range(8), key=lambda i: sha256(f"{i}:1/round-1".encode()).hexdigest())
  const items = Object.freeze([0, 1, 2, 3, 4, 5, 6, 7]);
  expect(shuffled(items, '1/round-1')).toEqual([0, 1, 3, 2, 5, 6, 4, 7]);
});

it('gives every permutation about equally often', () => {
  const orders = Array.from({ length: 6000 }, (_, seed) => shuffled(['a', 'b', 'c'], String(seed)));
  const counts = [...Map.groupBy(orders, String).values()].map(({ length }) => length);
  expect(counts).toHaveLength(6);
  for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(100);
});

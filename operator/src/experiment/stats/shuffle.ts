import { hash } from 'node:crypto';

/**
 * A permutation that depends only on the seed and the number of items. Positions are sorted by
 * their SHA-256, so that no release of a random-number library can change a recorded run's order.
 */
export function shuffled<T>(items: readonly T[], seed: string): T[] {
  return items
    .map((item, index) => ({ item, key: hash('sha256', `${String(index)}:${seed}`) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ item }) => item);
}

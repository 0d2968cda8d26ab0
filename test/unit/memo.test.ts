import { expect, test, vi } from 'vitest';
import { LatestValues, perObject } from '../../operator/src/util/memo.ts';

test('a value is computed once for each object, even where it is undefined', () => {
  const compute = vi.fn(({ value }: { value?: number }) => value);
  const [a, b] = [{}, { value: 1 }];
  expect([a, b, a, b].map(perObject(compute))).toEqual([undefined, 1, undefined, 1]);
  expect(compute).toHaveBeenCalledTimes(2);
});

test('a latest value lasts until its owner or a dependency differs', () => {
  const values = new LatestValues<number>();
  let computed = 0;
  const get = (owner: object, ...dependencies: unknown[]) =>
    values.get(owner, dependencies, () => ++computed);
  const [a, b] = [{}, {}];
  expect([get(a, 1), get(a, 1), get(b, 1), get(a, 1, 2), get(a, 1, 3), get(a, 1)]).toEqual([
    1, 1, 2, 3, 4, 5,
  ]);
});

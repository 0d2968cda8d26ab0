import { expect, test } from 'vitest';
import { ratioLine, worstLine } from '../../../bench/line.ts';
import { interleave } from '../../../bench/measurement.ts';
import { parseOptions } from '../../../bench/options.ts';

test('a ratio pairs the sides by round, and its spread is the extreme rounds', () => {
  expect(ratioLine('x', [10, 80], [10, 20], { atLeast: 1.5 })).toEqual({
    name: 'x',
    ratio: expect.closeTo(2),
    low: 1,
    high: 4,
    target: 'at least 1.5',
    met: true,
  });
});

test.each([
  [0.96, false],
  [1.02, true],
  [1.04, false],
])('%s meets a band of 3%%: %s', (value, met) => {
  expect(ratioLine('x', [value], [1], { atLeast: 0.97, atMost: 1.03 }).met).toBe(met);
});

test('one round over a limit misses it, and a line with no target has no verdict', () => {
  expect(worstLine('x', [90, 151], { atMost: 150, unit: 'MiB' })).toMatchObject({
    ratio: 151,
    target: 'at most 150 MiB',
    met: false,
  });
  expect(worstLine('x', [1])).toMatchObject({ target: null, met: null });
});

test('a side that measured nothing is an error, not a line', () => {
  expect(() => ratioLine('x', [1], [0])).toThrow('x: cannot sum up');
  expect(() => ratioLine('x', [1, 2], [1])).toThrow('differ in rounds');
  expect(() => worstLine('x', [])).toThrow('x: cannot sum up');
});

test('the sides take turns to go first', async () => {
  let clock = 0;
  const tick = async () => ++clock;
  expect(await interleave(3, { a: tick, b: tick })).toEqual({ a: [1, 4, 5], b: [2, 3, 6] });
});

test('options choose measurements and their rounds, and name what is wrong', () => {
  const known = { a: { rounds: 5 }, b: { rounds: 6 }, c: { rounds: 7 } };
  expect(parseOptions([], known).chosen).toHaveLength(3);
  expect(parseOptions(['c=2', '--json', 'a'], known)).toEqual({
    json: true,
    chosen: [
      { name: 'a', rounds: 5 },
      { name: 'c', rounds: 2 },
    ],
  });
  const quick = parseOptions(['--quick'], { ...known, d: { rounds: 6, quickRounds: 2 } }).chosen;
  expect(quick).toMatchObject([{ name: 'd', rounds: 2 }]);
  for (const word of ['d', 'a=0', 'a=x', 'toString', '--fast'])
    expect(() => parseOptions([word], known)).toThrow(word);
});

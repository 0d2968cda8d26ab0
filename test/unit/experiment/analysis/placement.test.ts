import { expect, test } from 'vitest';
import {
  storedDatasets,
  unevenSpread,
} from '../../../../operator/src/experiment/analysis/placement.ts';

const MIB = 2 ** 20;
const copy = { name: 'crimes', format: 'csv', layout: 'plain', files: 12 };

test.for([
  ['all on one of two', 2, 120, [120], true],
  ['a little more on one of two', 2, 120, [70, 50], false],
  ['a third on one of ten', 10, 120, [40, 10, 10, 10, 10, 10, 10, 10, 10], true],
  ['a fifth on one of ten', 10, 100, [20, 10, 10, 10, 10, 10, 10, 10, 10], false],
  ['a replica on each of three', 3, 120, [120, 120, 120], false],
  ['the only datanode', 1, 120, [120], false],
  ['a small lookup', 3, 1, [1], false],
  ['no HDFS', 3, 120, [], false],
] as const)('%s', ([, datanodes, size, held, warns]) => {
  const datanodeBytes = Object.fromEntries(held.map((each, node) => [node, each * MIB]));
  const stored = [{ ...copy, bytes: size * MIB, partitions: {}, datanodeBytes }];
  const warning = { reason: 'UnevenSpread', message: expect.stringContaining('% of crimes (csv') };
  expect(unevenSpread(stored, datanodes)).toEqual(warns ? [warning] : []);
});

test('lists each copy once, with its partitions in each setup', () => {
  const stored = { ...copy, bytes: 9, datanodeBytes: { a: 9 } };
  const fork = (setup: string, partitions: number) => ({
    setup,
    result: { stored: [{ ...stored, partitions }] },
  });
  expect(storedDatasets([fork('one', 1), fork('two', 2), { setup: 'one', result: {} }])).toEqual([
    { ...stored, partitions: { one: 1, two: 2 } },
  ]);
});

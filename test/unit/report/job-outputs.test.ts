import { expect, it } from 'vitest';
import { changedAnswers } from '../../../operator/src/experiment/analysis/answers.ts';
import { rendered } from '../../support/rendered.ts';
import { compareSimulated } from '../../support/simulated-lines.ts';

it('names another layout beside the finding, whichever fork has seen it', async () => {
  const otherLayout = { cell: 'job/variant=new', changes: ['out is ORC instead of Parquet'] };
  const { record } = await compareSimulated({ old: { otherLayout }, new: {} });
  for (const format of ['table', 'md', 'html'] as const)
    expect(await rendered(format, record)).toContain('new: out is ORC instead of Parquet.');
});

it.each([
  ['a', 0, 0],
  ['a:2', 0, 0],
  ['b', 0, 1],
  ['b:2', 1, 0],
])("holds a job's hash a:2 against a baseline's %s", (earlier, changed, undecided) => {
  const answers = (hash: string) => [
    { id: 'job', results: [{ name: 'out', rows: 1, hash, sums: {} }] },
  ];
  const found = changedAnswers(answers('a:2'), answers(earlier), 1e-9);
  expect([found.changed.length, found.undecided.length]).toEqual([changed, undecided]);
});

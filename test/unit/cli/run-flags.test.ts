import { expect, it } from 'vitest';
import { exitCodeOf } from '../../../operator/src/cli/errors.ts';
import { type BenchmarkOptions, readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import { studyFolder } from '../../support/study-folder.ts';

const specUnder = async (options: BenchmarkOptions) =>
  (await readBenchmark(studyFolder(), options)).run.spec;

it('sets the fields of the run, and --forks beats --cold', async () => {
  expect(await specUnder({ precision: 2, budget: '1h30m', forks: 7, cold: true })).toMatchObject({
    precisionPercent: 2,
    budget: '1h30m',
    forks: 7,
    forkPer: 'cell',
  });
});

it('makes a gate strict, and leaves its limit alone', async () => {
  const { gate } = await specUnder({ against: studyFolder(), strict: true });
  expect(gate).toEqual({ axis: 'code', maxSlowdownPercent: 10, strict: true });
});

it.each<[BenchmarkOptions, RegExp]>([
  [{ precision: 0 }, /^--precision 0: .*0\.1/],
  [{ budget: '10' }, /^--budget 10: .*90s, 10m or 1h30m/],
  [{ forks: 0 }, /^--forks 0: .*1/],
  [{ forks: 5000 }, /^--forks 5000: /],
  [{ strict: true }, /^--strict needs --against, or a gate/],
])('refuses %j', (options, message) => expect(specUnder(options)).rejects.toThrow(message));

it('refuses too few forks for a gate', async () => {
  await expect(specUnder({ against: studyFolder(), forks: 2 })).rejects.toThrow(
    '--forks 2: a gate needs 3 forks',
  );
});

it('tells an undecided gate from a regression by its exit code', () => {
  const codeOf = (reason: string) => exitCodeOf({ stage: 'gate', reason, message: '' });
  expect([codeOf('Regression'), codeOf('Undecided')]).toEqual([3, 4]);
});

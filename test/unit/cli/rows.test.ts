import { expect, test } from 'vitest';
import { readReadyStudy } from '../../../operator/src/cli/study/check-study.ts';
import { studyFolder } from '../../support/study-folder.ts';

test('--rows sizes a generated dataset', async () => {
  const { pipeline } = await readReadyStudy(studyFolder(), { rows: ['sales=3000000'] });
  expect(pipeline.spec.datasets[0].source.generate).toEqual({
    function: 'make:rows',
    rows: 3_000_000,
    seed: 1,
  });
});

test.for([
  [{ rows: ['sale=5'] }, 'there is no sale'],
  [{ rows: ['sales=3e6'] }, 'give a whole number'],
  [{ rows: ['sales=5'], data: [`sales=${import.meta.filename}`] }, 'among generated datasets'],
] as const)('refuses %j', async ([overrides, message]) => {
  await expect(readReadyStudy(studyFolder(), overrides)).rejects.toThrow(message);
});

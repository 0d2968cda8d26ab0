import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { stagewatch, startStagewatch } from '../support/cli.ts';
import { initOwnStudy } from '../support/own-csv.ts';

test('Ctrl-C reports the finished forks, and the same command goes on from them', async () => {
  const study = await initOwnStudy();
  const saved = join(study, 'so-far.json');
  const command = [
    'bench',
    study,
    '--local',
    '--work-dir',
    join(study, 'work'),
    '--cold',
    '--forks=2',
  ];

  const first = startStagewatch([...command, '--save', saved]);
  await vi.waitFor(
    () => expect(first.output.stderr).toMatch(/fork 3 of 4: new [\d.]+x \w+ than old/),
    600_000,
  );
  const { exitCode, stdout } = await first.interrupt();
  const soFar = JSON.parse(readFileSync(saved, 'utf8'));
  expect(exitCode).toBe(130);
  expect(stdout).toContain('cut short');
  expect(soFar).toMatchObject({ stopped: 'Interrupted', comparisons: [{ forks: 1 }] });

  const { json, stderr } = await stagewatch(command);
  expect(stderr).toContain('Going on from fork 2');
  expect(json).toMatchObject({ phase: 'Succeeded', stopped: 'Fixed', comparisons: [{ forks: 2 }] });
  expect(json.samples.slice(0, 2)).toEqual(soFar.samples);
});

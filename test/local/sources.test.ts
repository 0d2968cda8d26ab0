import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { secretVariable } from '../../operator/src/api/secrets.ts';
import { awkwardStudy, EXPECTED, SECRETS } from '../support/awkward-study.ts';
import { stagewatch } from '../support/cli.ts';
import { pipelineSpec, resource } from '../support/specs.ts';
import { folderWith, studyFolder } from '../support/study-folder.ts';

const ENV = Object.fromEntries(
  Object.entries(SECRETS).flatMap(([name, data]) =>
    Object.entries(data).map(([key, value]) => [secretVariable({ name, key }), value]),
  ),
);

test('reads every source and every awkward file, and then has nothing to do again', async () => {
  const study = await awkwardStudy();
  const [folder, work] = [study.folderFor(), join(folderWith({}), 'work folder')];
  const run = (env: object) =>
    stagewatch(['run', folder, '--local', '--work-dir', work], { ...ENV, ...env });
  const stored = (pattern: string) =>
    globSync(join(work, 'stagewatch/v1', pattern)).filter((path) => statSync(path).isFile());

  const wrongKey = await run({ STAGEWATCH_SECRET_DATA__KEY: '00'.repeat(32) });
  expect(wrongKey.json.failure).toMatchObject({ stage: 'fetch', reason: 'DecryptionFailed' });
  expect(wrongKey.exitCode).toBe(1);
  expect(stored('{fetched,raw,tmp}/**')).toEqual([]);

  const { json, stderr } = await run({});
  expect(json.failure).toBeUndefined();
  expect(json).toMatchObject(EXPECTED);
  expect(stored('fetched/*/*.enc')).toEqual([]);
  const rejected = stored('clean/*/rejected/*.json').map((file) => readFileSync(file, 'utf8'));
  expect(rejected.join()).toContain('"file":"daily.zip/day.csv","line":2,"column":"amount"');
  study.expectNoSecretIn(
    JSON.stringify(json) +
      stderr +
      stored('**')
        .map((file) => readFileSync(file, 'latin1'))
        .join(),
  );

  const again = (await run({})).json;
  expect(again.results).toEqual(EXPECTED.results);
  expect(again.stages.filter(({ state }) => state !== 'Skipped')).toMatchObject([
    { name: 'probe' },
  ]);
});

test('says how to do without a volume', async () => {
  const [sales] = pipelineSpec().datasets;
  const datasets = [{ ...sales, source: { volume: { claimName: 'data', path: '.' } } }];
  const folder = studyFolder({
    'pipeline.yaml': resource('Pipeline', 'shop', pipelineSpec({ datasets })),
  });
  const { json, exitCode } = await stagewatch(['run', folder, '--local']);
  expect([exitCode, json.failure.message]).toEqual([
    2,
    expect.stringContaining('--data sales=PATH'),
  ]);
});

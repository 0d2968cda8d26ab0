import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { expectComparison, initOwnStudy } from '../support/own-csv.ts';

test("compares two queries on a user's own file, and starts an error at their line", async () => {
  const study = await initOwnStudy();
  const local = ['--local', '--work-dir', join(study, 'work')];

  const { json } = await stagewatch(['bench', study, ...local]);
  expectComparison(json);
  expect(new Set(json.forks.map(({ applicationId }) => applicationId)).size).toBe(3);
  expect(json.samples).toHaveLength(6);
  expect(json.environment.datasets).toMatchObject([
    { name: 'rides_2024', format: 'parquet', files: 1, partitions: { default: 1 } },
  ]);

  writeFileSync(join(study, 'new.sql'), 'SELECT zip_code,\n  sum(faer) FROM rides_2024 GROUP BY 1');
  const run = load(readFileSync(join(study, 'benchmark.yaml'), 'utf8'));
  const matrix = { variant: ['new'], workers: [1, 2] };
  const spec = { ...run.spec, forks: 1, warmups: 0, repetitions: 1, matrix };
  writeFileSync(join(study, 'short.yaml'), JSON.stringify({ ...run, spec }));
  const broken = await stagewatch(['bench', study, '-f', join(study, 'short.yaml'), ...local]);
  expect(broken.exitCode).toBe(1);
  expect(broken.json.failure.message).toMatch(/^new\.sql:2: .*faer/);
  expect(broken.json.warnings).toContainEqual({
    reason: 'LocalMode',
    message: expect.stringMatching(/^Axis workers: .*threads/),
  });
});

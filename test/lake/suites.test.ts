import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OLDER_SPARK } from '../../scripts/tools/nightly-job.ts';
import { tpchAnswers } from '../../scripts/tools/tpch-answers.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

/** Trino rounds its averages to cents. */
function agrees(ours: unknown, theirs: string): boolean {
  const text = String(ours).trim();
  return text === theirs.trim() || Math.abs(Number(text) - Number(theirs)) <= 0.011;
}

test("TPC-H at scale 0.01 gives Trino's 22 answers", async () => {
  const study = join(folderWith({}), 'tpch');
  await stagewatch(['init', '--suite=tpch', '--scale=0.01', study]);
  const { json } = await stagewatch(['run', study, '--local', `--work-dir=${study}/work`]);
  expect(Object.keys(json.results)).toHaveLength(22);

  const answers = await tpchAnswers();
  for (const [query, rows] of Object.entries<object[]>(json.results)) {
    const lines = readFileSync(join(answers, `${query}.result`), 'utf8').split('\n');
    const theirs = lines.filter((line) => /^(?!--)./.test(line)).map((line) => line.split('|'));
    const differing = rows.filter((row, at) =>
      Object.values(row).some((value, column) => !agrees(value, theirs[at][column])),
    );
    expect({ query, rows: rows.length, differing }).toEqual({
      query,
      rows: theirs.length,
      differing: [],
    });
  }
});

test("TPC-DS's q30 finds its columns, and q90 bears a division by zero", async () => {
  const study = join(folderWith({}), 'tpcds');
  await stagewatch(['init', '--suite=tpcds', '--scale=0.1', study]);
  const flags = ['--local', `--work-dir=${study}/work`, '--query=q30', '--query=q90'];
  const { json } = await stagewatch(['run', study, ...flags]);
  expect(json.results.q30[0]).toHaveProperty('c_last_review_date_sk');
  expect(json.results.q90).toEqual([{ am_pm_ratio: null }]);
});

test('Spark 3.5 and 4.1 give the same answers', async () => {
  const study = join(folderWith({}), 'tpch');
  await stagewatch(['init', '--suite=tpch', '--scale=0.01', study]);
  const flags = ['--local', `--work-dir=${study}/work`, '--query=q1', '--query=q3', '--forks=1'];
  const { json } = await stagewatch([
    'bench',
    study,
    ...flags,
    `--vary=spark=${OLDER_SPARK},4.1.4`,
  ]);
  expect(json.failure).toBeUndefined();
  expect(json.suite).toMatchObject([{ queries: 2, leftOut: [] }]);
});

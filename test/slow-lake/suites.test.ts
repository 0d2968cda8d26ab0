import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OLDER_SPARK } from '../../scripts/tools/older-spark.ts';
import { tpchAnswers } from '../../scripts/tools/tpch-answers.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

/** Trino rounds its averages to cents. */
function agrees(ours: unknown, theirs: string): boolean {
  const text = String(ours).trim();
  return text === theirs.trim() || Math.abs(Number(text) - Number(theirs)) <= 0.011;
}

/** The words that name a new suite, to run it locally. */
async function localSuite(suite: string, scale: number): Promise<string[]> {
  const study = join(folderWith({}), suite);
  await stagewatch(['init', `--suite=${suite}`, `--scale=${scale}`, study]);
  return [study, '--local', `--work-dir=${study}/work`];
}

test("TPC-H at scale 0.01 gives Trino's 22 answers", async () => {
  const suite = await localSuite('tpch', 0.01);
  const { json } = await stagewatch(['run', ...suite]);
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
  const suite = await localSuite('tpcds', 0.1);
  const flags = ['--query=q30', '--query=q90'];
  const { json } = await stagewatch(['run', ...suite, ...flags]);
  expect(json.results.q30[0]).toHaveProperty('c_last_review_date_sk');
  expect(json.results.q90).toEqual([{ am_pm_ratio: null }]);
});

test('Spark 3.5 and 4.1 give the same answers', async () => {
  const suite = await localSuite('tpch', 0.01);
  const flags = ['--query=q1', '--query=q3', '--forks=1'];
  const { json } = await stagewatch([
    'bench',
    ...suite,
    ...flags,
    `--vary=spark=${OLDER_SPARK},4.1.4`,
  ]);
  expect(json.failure).toBeUndefined();
  expect(json.suite).toMatchObject([{ queries: 2, leftOut: [] }]);
});

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { compareArguments, revenueJob, SALES, WRONG_REVENUE } from '../support/jobs.ts';
import { folderWith } from '../support/study-folder.ts';

test('a wrong rewrite fails with its rows, and the real output stays as it was', async () => {
  const root = folderWith({ 'sales.csv': SALES, 'revenue/last-night': 'real' });
  const lines = ['sum', 'max'].map((total) => {
    writeFileSync(join(root, `${total}.py`), revenueJob(root, total));
    return `spark-submit --master yarn ${root}/${total}.py --password hunter2`;
  });
  const flags = ['--local', `--writes=${root}/revenue/`];
  const { exitCode, json } = await stagewatch(compareArguments(lines, ...flags));

  expect(json.failure.message).toMatch(WRONG_REVENUE);
  expect(exitCode).toBe(1);
  expect(json.cells[0]).toMatchObject({
    rows: 2,
    metrics: { recordsRead: 4 },
    actions: [{ name: 'start' }, { name: 'work' }],
    exchanges: [expect.stringContaining('hashpartitioning(region')],
  });
  expect(readdirSync(join(root, 'revenue'))).toEqual(['last-night']);
  expect(JSON.stringify(json)).not.toContain('hunter2');
});

import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { nightlyJob } from '../support/nightly-job.ts';
import { S3_KEYS } from '../support/s3-server.ts';
import { folderWith } from '../support/study-folder.ts';

test("--cold gives each trial an application of its own, on the user's own AWS keys", async () => {
  const { folder, answer } = await nightlyJob(30_000);
  const args = ['bench', folder, '--cold', '--forks', '3', '--local', '--work-dir', folderWith({})];
  const { json } = await stagewatch(args, S3_KEYS);
  console.table(json.comparisons, ['cell', 'ratio', 'low', 'high', 'verdict']);
  expect(json.failure).toBeUndefined();
  expect(new Set(json.forks.map(({ applicationId }) => applicationId)).size).toBe(6);
  expect(json.samples).toMatchObject(Array(6).fill({ warmups: [], trials: [expect.any(Number)] }));
  expect(json.comparisons).toMatchObject([{ cell: 'query/variant=new', test: 'paired' }]);
  expect(json.answers).toMatchObject([{ results: [{ rows: answer.length }] }]);
});

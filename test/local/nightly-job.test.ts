import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { nightlyJob } from '../support/nightly-job.ts';
import { S3_KEYS } from '../support/s3-server.ts';
import { folderWith } from '../support/study-folder.ts';

test('a package with a pip dependency and a jar reads tables on S3 where they lie', async () => {
  const { folder, answer } = await nightlyJob(3000);
  const work = folderWith({});
  const run = (secret: string) =>
    stagewatch(['run', folder, '--local', '--work-dir', work], {
      STAGEWATCH_SECRET_S3__AWS_ACCESS_KEY_ID: S3_KEYS.AWS_ACCESS_KEY_ID,
      STAGEWATCH_SECRET_S3__AWS_SECRET_ACCESS_KEY: secret,
    });

  const refused = await run('wrong');
  expect(refused.json.failure).toMatchObject({ stage: 'pin', reason: 'SourceForbidden' });

  const { json, stderr } = await run(S3_KEYS.AWS_SECRET_ACCESS_KEY);
  expect(json.failure).toBeUndefined();
  expect(json.results.query).toHaveLength(4);
  for (const row of answer) expect(json.results.query).toContainEqual(expect.objectContaining(row));

  const files = globSync(join(work, '**')).filter((path) => statSync(path).isFile());
  expect(files.filter((path) => /\.(parquet|avro)$/.test(path))).toEqual([]);
  const written = files.map((path) => readFileSync(path, 'latin1')).join();
  expect(written + stderr + JSON.stringify(json)).not.toContain(S3_KEYS.AWS_SECRET_ACCESS_KEY);
});

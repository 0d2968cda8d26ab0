import { expect, test } from 'vitest';
import { checkPipeline } from '../../../operator/src/api/check-pipeline.ts';
import { codeUsedBy, keyOfPath, pathOfKey } from '../../../operator/src/api/code.ts';
import { formatProblem } from '../../../operator/src/api/parse.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { externalSchema } from '../../../operator/src/api/source.ts';
import { s3Conf } from '../../../operator/src/dataflow/s3.ts';
import { CODE, pipelineSpec } from '../../support/specs.ts';

const uri = 's3a://lake/sales';
const table = (external: object, rest: object = {}) => ({
  name: 'sales',
  source: { external: { uri, ...external } },
  ...rest,
});
const problems = (changes: object) =>
  checkPipeline(pipelineSpecSchema.parse(pipelineSpec(changes)), CODE).map(formatProblem);

test('a table needs only its place', () => {
  expect(problems({ datasets: [table({})] })).toEqual([]);
});

test.for([
  ['columns: such a table is read as it is', [table({}, { columns: [{ name: 'a' }] })]],
  ['clean: such a table is read as it is', [table({}, { clean: { deduplicate: true } })]],
  ['columns: CSV needs them', [table({ format: 'csv' })]],
  [
    'where: is for tables that are read in place',
    [table({ format: 'csv', where: 'a' }, { text: {} })],
  ],
  ['region: is for an s3a:// uri', [table({ uri: 'hdfs://other:8020/a', region: 'eu-west-1' })]],
  [
    'datasets[1].source.external.secretRef: must be as in sales',
    [table({}), table({ secretRef: { name: 's3' } }, { name: 'other' })],
  ],
] as const)('%s', ([problem, datasets]) => {
  expect(problems({ datasets })).toEqual([expect.stringContaining(problem)]);
});

test('partitionBy needs the parquet sink', () => {
  expect(problems({ queries: [{ name: 'q', sql: 'x', partitionBy: ['day'] }] })).toEqual([
    'spec.queries[0].sink: is collect, but partitionBy needs parquet',
  ]);
});

test.for(['s3a://key:secret@lake/a', 's3a://lake/{a,b}', 'https://lake/a', '/lake'])(
  '%s is no uri of a table',
  (bad) => expect(externalSchema.safeParse({ uri: bad }).success).toBe(false),
);

test("a bucket's keys are named by their variables, and reach no other bucket", () => {
  const conf = s3Conf([{ uri, secretRef: { name: 's3' } }, { uri: 'hdfs://other/a' }]);
  expect(conf['spark.hadoop.fs.s3a.bucket.lake.secret.key']).toBe(
    '${env.STAGEWATCH_SECRET_S3__AWS_SECRET_ACCESS_KEY}',
  );
  expect(Object.keys(conf).filter((key) => !key.includes('.bucket.lake.'))).toEqual([]);
});

test.for(['a.py', 'job/__init__.py', 'job/sql-files/a.sql', 'a/b/c/_d.py'])(
  '%s comes back from its key',
  (path) => expect(pathOfKey(keyOfPath(path))).toBe(path),
);

test('a function depends on its whole package and on what that imports', () => {
  const code = {
    'job--main.py': 'from shared.text import clean',
    'job--rates.json': '{}',
    'shared--text.py': '',
    'other--main.py': '',
    'unused.py': '',
  };
  expect(Object.keys(codeUsedBy('job.main:f', code)).sort()).toEqual([
    'job--main.py',
    'job--rates.json',
    'shared--text.py',
  ]);
});

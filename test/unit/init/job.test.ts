import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { init } from '../../../operator/src/cli/commands/init.ts';
import { readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import type { Terminal } from '../../../operator/src/cli/terminal.ts';
import { folderWith } from '../../support/study-folder.ts';

const MAIN = 'from shared import text\n\ndef main(spark, tables, params):\n    pass\n';
const table = ['orders=s3://lake/orders'];

function inRepository() {
  const folder = folderWith({
    'job/__init__.py': '',
    'job/old.py': MAIN,
    'job/new.py': MAIN,
    'job/sql/rates.sql': 'SELECT 1',
    'shared/text.py': '',
    'tests/test_job.py': 'import job',
    'setup.py': '',
  });
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return (options: object) => init(['study'], options, { note: vi.fn() } as unknown as Terminal);
}

test('init copies the packages that the functions need, and nothing else', async () => {
  await inRepository()({ table, python: ['job.old:main', 'job.new:main'] });
  expect(globSync('**/*.{py,sql}', { cwd: 'study' }).sort()).toEqual([
    'job/__init__.py',
    'job/new.py',
    'job/old.py',
    'job/sql/rates.sql',
    'shared/text.py',
  ]);
  const { study, run } = await readBenchmark(join(process.cwd(), 'study'), { cold: true });
  expect(study.pipeline.spec).toMatchObject({
    datasets: [{ name: 'orders', source: { external: { uri: 's3a://lake/orders' } } }],
    queries: [{ sink: 'parquet', variants: { new: { dataframe: 'job.new:main' } } }],
  });
  expect(study.code['job--sql--rates.sql']).toBe('SELECT 1');
  expect(run.spec).toMatchObject({
    matrix: { variant: ['old', 'new'] },
    forkPer: 'cell',
    repetitions: 1,
  });
});

test('with --link, the study sees each later change to the code', async () => {
  const run = inRepository();
  await run({ table, link: true, python: ['job.old:main'], sql: ['job/sql/rates.sql'] });
  writeFileSync('job/sql/rates.sql', 'SELECT 2');
  writeFileSync('shared/text.py', 'CHANGED = 1');
  const { study } = await readBenchmark(join(process.cwd(), 'study'), {});
  const { sqlFile } = study.pipeline.spec.queries[0].variants.rates;
  expect(readFileSync('study/pipeline.yaml', 'utf8')).toContain('sqlFile: ../job/sql/rates.sql');
  expect(study.code).toMatchObject({ [sqlFile]: 'SELECT 2', 'shared--text.py': 'CHANGED = 1' });
});

test.for([
  [{ table, python: ['job.old'] }, '--python job.old: write it as MODULE:FUNCTION'],
  [{ table, python: ['job.old:mian'] }, 'job/old.py, there is no mian'],
  [{ table, python: ['job.olde:main'] }, 'there is no job/olde.py'],
  [{ table: ['orders=ftp://lake'] }, '--table orders: must be a URI of s3a'],
  [{ table: ['orders=nowhere'] }, '--table orders: there is no nowhere'],
  [{ table: [...table, 'Orders=s3://other'] }, '--table Orders: another dataset has this name'],
] as const)('init refuses %j, and writes nothing', async ([options, problem]) => {
  await expect(inRepository()(options)).rejects.toThrow(problem);
  expect(globSync('study')).toEqual([]);
});

test('tables are told by their paths, and a folder of SQL becomes a suite', async () => {
  const root = folderWith({
    'lake/orders/_delta_log/0.json': '',
    'lake/people/metadata/v1.metadata.json': '',
    'lake/rates.orc': '',
    'sql/q10.sql': 'SELECT * FROM orders; SELECT * FROM people',
    'sql/q2.sql': 'SELECT * FROM rates',
  });
  const paths = ['lake/orders', 'lake/people', 'lake/rates.orc', 'study'].map((each) =>
    join(root, each),
  );
  await init(['gs://bucket/clicks', ...paths], { queries: join(root, 'sql') }, {} as Terminal);
  const { study, run } = await readBenchmark(join(root, 'study'), {
    vary: ['accelerator=none,comet'],
  });
  const { datasets, queries } = study.pipeline.spec;
  expect(datasets.map(({ name, source }) => [name, source.external.format])).toEqual([
    ['clicks', undefined],
    ['orders', 'delta'],
    ['people', 'iceberg'],
    ['rates', undefined],
  ]);
  expect(queries).toMatchObject([
    { name: 'q2', sink: 'collect' },
    { name: 'q10', results: [{}, {}] },
  ]);
  expect(run.spec.matrix).toEqual({
    setup: ['none', 'comet'].map((name) => ({ name, accelerator: name })),
  });
});

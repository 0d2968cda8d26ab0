/** Tables that pyarrow, deltalake and pyiceberg have written, through the CLI on real Spark. */
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { lakeWriters } from '../../scripts/tools/lake-writers.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

const WRITER = join(import.meta.dirname, '../support/write_lake.py');
const NAMES = ['arrow', 'columns', 'delta', 'iceberg'];
const COUNTS = NAMES.map((name) => `(SELECT count(id) FROM ${name}) AS ${name}_rows`).join(', ');

async function lakeStudy() {
  const lake = folderWith({ 'counts.sql': `SELECT ${COUNTS}` });
  const python = await lakeWriters();
  await capture([python, WRITER, lake]);
  const tables = ['arrow.parquet', 'columns.orc', 'delta', 'iceberg'].map((name) =>
    join(lake, name),
  );
  const study = join(lake, 'study');
  await stagewatch(['init', ...tables, study, '--sql', join(lake, 'counts.sql')]);
  const edit = (from: string | RegExp, to: string) => {
    const file = join(study, 'pipeline.yaml');
    writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
  };
  const local = async (...args: string[]) =>
    (await stagewatch([...args, study, '--local', `--work-dir=${lake}/work`])).json;
  return { lake, study, python, edit, local };
}

test('each gives its rows, deletes included, and an older version can be asked for', async () => {
  const { edit, local } = await lakeStudy();
  const { failure, results } = await local('run');
  expect(failure).toBeUndefined();
  expect(results.counts).toEqual([Object.fromEntries(NAMES.map((name) => [`${name}_rows`, 900]))]);

  edit('format: delta', 'format: delta\n          version: 0');
  expect((await local('run')).results.counts).toMatchObject([{ delta_rows: 1000 }]);
});

test('a commit in mid-run changes no answer, and the report has the versions', async () => {
  const { lake, study, python, edit, local } = await lakeStudy();
  const code = `
import subprocess
def counts(spark, tables, params):
    subprocess.run(${JSON.stringify([python, WRITER, lake, 'more'])}, check=True, env={})
    return spark.sql(${JSON.stringify(`SELECT ${COUNTS}`)})`;
  writeFileSync(join(study, 'busy.py'), code);
  edit('sqlFile: counts.sql', 'sqlFile: counts.sql\n      dataframe: busy:counts');
  const { failure, cells, environment } = await local(
    'bench',
    '--vary=api=sql,dataframe',
    '--vary=workers=1',
    '--forks=2',
    '--budget=30s',
  );
  expect(failure).toBeUndefined();
  expect(cells).toMatchObject(Array(2).fill({ outcome: 'Measured', rows: 1 }));
  expect(globSync('delta/_delta_log/*.json', { cwd: lake }).length).toBeGreaterThan(3);
  expect(environment.datasets.slice(2)).toMatchObject([
    { name: 'delta', version: '1', files: 1 },
    { name: 'iceberg', version: expect.stringMatching(/^\d{10,}$/), files: 1 },
  ]);
});

test.for(['delta', 'iceberg'])('a query cannot delete from %s', async (table) => {
  const { lake, study, local } = await lakeStudy();
  const files = () => globSync(`${table}/**`, { cwd: lake }).sort();
  const before = files();
  writeFileSync(join(study, 'counts.sql'), `DELETE FROM ${table} WHERE id < 500; SELECT 1 AS a`);
  expect((await local('run')).failure).toMatchObject({ stage: 'query' });
  expect(files()).toEqual(before);
});

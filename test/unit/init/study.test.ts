import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import type { DraftDataset } from '../../../operator/src/cli/init/draft.ts';
import { checkTargetFolder, writeStudy } from '../../../operator/src/cli/init/folder.ts';
import { adapt, readScripts } from '../../../operator/src/cli/init/scripts.ts';
import { studyFiles } from '../../../operator/src/cli/init/study-files.ts';
import { codesOf, readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import { renderOverview } from '../../../operator/src/cli/init/overview.ts';
import { expand } from '../../../operator/src/experiment/design/matrix.ts';
import { parametersOf, resultsIn } from '../../../operator/src/util/sql.ts';
import { folderWith } from '../../support/study-folder.ts';

const SALES: DraftDataset = {
  name: 'sales_2024',
  origin: 'Sales 2024.csv',
  file: 'Sales 2024.csv',
  csv: {},
  columns: [
    { name: 'unit_price', header: 'Unit Price', type: 'double' },
    { name: 'id', header: '_id', type: 'long' },
    { name: 'Qty', header: 'Qty', type: 'int' },
  ],
  rows: 3,
  malformed: 0,
  warnings: [],
};

const script = (name: string, text: string) => ({ name, path: `${name}.sql`, text });

const NO_JOB = { tables: [], functions: [], code: {} };
const DRAFT = { datasets: [SALES], tables: [] };

async function written(scripts: ReturnType<typeof script>[], dataset = SALES) {
  const files = studyFiles({ name: '2024', datasets: [dataset], scripts, ...NO_JOB });
  const { study, run } = await readBenchmark(folderWith({ ...files, [SALES.file]: 'x' }), {});
  return { spec: study.pipeline.spec, matrix: run.spec.matrix };
}

describe('the written study', () => {
  it('has a variant for each script, whatever YAML makes of its name', async () => {
    const text = 'CACHE TABLE sales_2024; SELECT :year; SELECT 2';
    const { spec, matrix } = await written(['true', '1.0', 'a'].map((name) => script(name, text)));
    expect(matrix).toEqual({ variant: ['true', '1.0', 'a'] });
    expect(spec.queries[0]?.variants?.['1.0']).toEqual({ sqlFile: '1.0.sql' });
    expect(spec.queries[0]?.results?.map(({ name }) => name)).toEqual(['query-1', 'query-2']);
    expect(spec.datasets[0]?.clean).toEqual({ deduplicate: false, maxRejectedPercent: 0 });
  });

  it.each([[[]], [[script('mine', 'SELECT 1')]]])('has no axis with %j', async (scripts) => {
    const { spec, matrix } = await written(scripts);
    expect([matrix, spec.formats]).toEqual([{}, ['parquet']]);
    expect(spec.queries).toHaveLength(1);
  });

  it('has two cells under --against, one for each side', async () => {
    const draft = { name: 'one', datasets: [SALES], scripts: [script('q', 'SELECT 1')], ...NO_JOB };
    const folder = folderWith({ ...studyFiles(draft), [SALES.file]: 'x' });
    const benchmark = await readBenchmark(folder, { against: folder });
    const { cells } = expand(benchmark.run.spec, benchmark.study.pipeline.spec, codesOf(benchmark));
    expect(cells.map(({ id }) => id)).toEqual(['q/code=reference', 'q/code=candidate']);
    const printed = renderOverview(
      draft,
      { folder: 's', files: [], warnings: [] },
      { colour: false },
    );
    expect(printed).toContain('stagewatch bench s --local --against-ref HEAD');
  });

  it('allows for the malformed rows, and hardly more', async () => {
    const { spec } = await written([], { ...SALES, malformed: 1 });
    expect(spec.datasets[0]?.clean.maxRejectedPercent).toBe(33.34);
  });

  it("keeps users' text whole in values, and inside comments", () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary', minLength: 1, maxLength: 3 }),
      fc.constantFrom(...'\n\r\u0085\u2028\ufeff\uffff\0\t #:,"\'[]{}&*!|>%@`\\-?', 'null', '1e3'),
    );
    const text = fc.array(piece, { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));
    fc.assert(
      fc.property(text, (header) => {
        const columns: DraftDataset['columns'] = [
          { name: 'null', header: `${header}.`, type: 'string', remark: `${header}\nx: 1` },
          { name: 'b', header, position: 2, type: 'int' },
        ];
        const datasets = [{ ...SALES, file: header, columns }];
        const yaml = studyFiles({ name: 'study', datasets, scripts: [], ...NO_JOB })[
          'pipeline.yaml'
        ]!;
        const [dataset] = pipelineSpecSchema.parse((load(yaml) as { spec: object }).spec).datasets;
        expect(dataset?.source.file).toBe(header);
        expect(dataset?.columns).toEqual([
          { name: 'null', from: [`${header}.`], type: 'string', required: false },
          { name: 'b', position: 2, type: 'int', required: false },
        ]);
      }),
      { seed: 5, numRuns: 500 },
    );
  });
});

describe('scripts', () => {
  it('are split as the runner splits them', () => {
    const text = `-- select 1;
      /* a /* nested; */ select 2; */ CREATE TEMP VIEW v AS SELECT ';select', r'\\';
      WITH a AS (SELECT 1) INSERT INTO t SELECT 1;
      (SELECT :year, a::int, cast(b AS struct<c:int>), ':no'); from v select \`;\``;
    expect(resultsIn(text).count).toBe(2);
    expect(parametersOf(text)).toEqual(['year']);
  });

  it.each([
    ['INSERT OVERWRITE TABLE t SELECT 1', 1, true],
    ['CREATE TABLE t AS SELECT 1; SELECT * FROM t; DROP TABLE t', 1, false],
    ["SELECT '🙂;'; -- 🙂; SELECT 2\nCREATE TABLE t AS SELECT 1", 2, true],
    [
      '-- Databricks notebook source\nSELECT 1\n-- COMMAND ----\n-- MAGIC %sql\n-- MAGIC SELECT 2',
      2,
      false,
    ],
  ])('count their results: %j', (text, count, endsInWrite) => {
    expect(resultsIn(text)).toEqual({ count, endsInWrite });
  });

  it('have parameters in variables that they do not set, and not in paths', () => {
    const text = "SET a=1; SELECT '🙂', parse_json(p):kind, ${a}, '${hivevar:b}' WHERE x = :c";
    expect(parametersOf(text).sort()).toEqual(['b', 'c']);
  });

  it('follow renamed headers, except in text and comments', () => {
    const text = "SELECT `unit price`, s._id, qty, '_id', :_id FROM `Sales 2024` s -- `Unit Price`";
    expect(adapt(script('q', text), DRAFT)).toMatchObject({
      text: "SELECT `unit_price`, s.id, qty, '_id', :_id FROM `sales_2024` s -- `Unit Price`",
      warnings: [expect.stringContaining('"unit price" is unit_price')],
    });
  });

  it('get a warning for a name in double quotes, and for naming no dataset', () => {
    expect(adapt(script('q', 'SELECT "Unit Price" FROM t -- sales_2024'), DRAFT).warnings).toEqual([
      expect.stringContaining('q.sql: Spark reads "Unit Price" as text'),
      expect.stringContaining('select from sales_2024'),
    ]);
  });

  it('are refused without a query, or with different numbers of them', async () => {
    const folder = folderWith({ one: 'SELECT 1', two: 'SELECT 1; SELECT 2', none: '-- SELECT 1' });
    const read = (...names: string[]) => readScripts(names.map((name) => join(folder, name)));
    await expect(read('one', 'two')).rejects.toThrow(/two gives 2 result.*one gives 1/);
    await expect(read('none')).rejects.toThrow('none: has no query');
  });
});

describe('the folder', () => {
  it('gets nothing if a file would be overwritten', async () => {
    const folder = folderWith({ 'a.sql': 'mine' });
    await expect(writeStudy(folder, { 'new.yaml': '', 'a.sql': 'other' })).rejects.toThrow(
      'a.sql exists',
    );
    expect(readdirSync(folder)).toEqual(['a.sql']);
    await writeStudy(folder, { 'new.yaml': 'new', 'a.sql': 'mine' });
    expect(readFileSync(join(folder, 'new.yaml'), 'utf8')).toBe('new');
  });

  it('is no file, and not among the data', async () => {
    const root = folderWith({ 'data/a.csv': '' });
    const check = (folder: string, origin: string) =>
      checkTargetFolder(join(root, folder), [join(root, origin)]);
    await expect(check('data/a.csv', 'b.csv')).rejects.toThrow('the last argument is the folder');
    await expect(check('data/study', 'data')).rejects.toThrow('would be read as data');
    await expect(check('data/study', 'data/*')).rejects.toThrow('would be read as data');
    await expect(check('data/study', 'data/*.csv')).resolves.toBeUndefined();
  });
});

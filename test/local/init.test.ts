import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readBenchmark } from '../../operator/src/cli/study/benchmark.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

const SAVED_BY_EXCEL = [
  'Umsätze, Januar;;;;;;',
  ';;;;;;',
  ';PLZ;Preis (€);Tag;数量;Notiz;Notiz;',
  '1;01067;1.234,50;13.01.2024;2;"a;\r\nb";x;',
  '2;10115;2,5;01.02.2024;NA;;y;',
  '3;101',
].join('\r\n');

it('writes a study for an awkward file and two versions of a query', async () => {
  const root = folderWith({
    'Umsätze 2024.csv.gz': gzipSync(Buffer.from(`\ufeff${SAVED_BY_EXCEL}`, 'utf16le')),
    'old.sql': 'SELECT sum(`Preis (€)` * `数量`) AS total FROM umsatze_2024',
    'new.sql': 'SELECT 2469.0 AS total',
  });
  const [data, study] = [join(root, 'Umsätze 2024.csv.gz'), join(root, 'My Study')];
  const scripts = ['--sql', join(root, 'old.sql'), '--sql', join(root, 'new.sql')];
  const { exitCode, json, stderr } = await stagewatch(['init', data, study, ...scripts], {
    LC_ALL: 'C',
  });

  expect(exitCode, stderr).toBe(0);
  expect(json.datasets.umsatze_2024).toMatchObject({ read: 3, malformed: 1 });
  expect(JSON.stringify(json.warnings)).toMatch(
    /line 7: the row is cut off.*new.sql: names no dataset/,
  );
  const benchmark = await readBenchmark(study, {});
  expect(benchmark.run.spec.matrix).toEqual({ variant: ['old', 'new'] });
  expect(benchmark.study.pipeline.spec.datasets[0]?.columns).toMatchObject([
    { name: 'column_1', position: 1, type: 'int' },
    { name: 'PLZ', type: 'string' },
    { name: 'preis', from: ['Preis (€)'], type: 'double' },
    { name: 'Tag', type: 'date' },
    { name: 'column_5', from: ['数量'], type: 'int' },
    { name: 'Notiz', position: 6, type: 'string' },
    { name: 'Notiz_2', position: 7, type: 'string' },
  ]);
  expect(readFileSync(join(study, 'old.sql'), 'utf8')).toContain('sum(`preis` * `column_5`)');
});

it('reads a folder without headers as one dataset, to its last row', async () => {
  const root = folderWith({
    'logs/a.csv': '1|01/02/2024\n'.repeat(2000),
    'logs/b.csv': `${'2|01/02/2024\n'.repeat(2000)}Total|01/02/2024\n`,
  });
  const study = join(root, 'study');
  const { json } = await stagewatch([
    'init',
    join(root, 'logs'),
    study,
    '--date-order',
    'dayFirst',
  ]);

  expect(JSON.stringify(json.warnings)).toContain('b.csv, line 2001: looks like a total');
  expect((await readBenchmark(study, {})).study.pipeline.spec.datasets).toMatchObject([
    {
      name: 'logs',
      csv: { header: false },
      columns: [{ type: 'string' }, { type: 'date', dateOrder: 'dayFirst' }],
    },
  ]);
});

const wide = Array.from({ length: 501 }, (_, index) => `c${index}`).join(',');

it.each([
  [`${wide}\n`, 'data.csv: has 501 columns, and a dataset can keep 500'],
  [
    '"mpg"\t"cyl"\t"make"\n"1"\t21.5\t6\t"x"\n"2"\t22.8\t4\t"y"\n"3"\t18\t8\t"z"\n',
    'line 1: the header has one cell fewer than the rows',
  ],
  ['a;b|c\n1;2|3\n', "data.csv: the delimiter could be ';' or '|'; give init --delimiter"],
  [`a,b\n${'1,2\n'.repeat(5000)}3,"x\n4,y\n`, 'data.csv, line 5002: a quote is never closed'],
])('writes nothing for a file that it refuses (%#)', async (content, message) => {
  const root = folderWith({ 'data.csv': content });
  const { exitCode, json } = await stagewatch(['init', join(root, 'data.csv'), join(root, 's')]);
  expect([exitCode, json.failure.message]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(join(root, 's'))).toBe(false);
});

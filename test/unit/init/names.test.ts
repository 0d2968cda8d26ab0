import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { identifier } from '../../../operator/src/api/fields.ts';
import { type Heading, selectorsOf, csvOptionsOf } from '../../../operator/src/cli/init/columns.ts';
import { columnNames, datasetNames, scriptNames } from '../../../operator/src/cli/init/names.ts';

function heading(file: string, names: string[], rest: Partial<Heading> = {}): Heading {
  const keys = names.map((name) => name.toLowerCase().replace(/[ ._]/g, ''));
  return {
    file,
    delimiter: ',',
    needsDelimiter: false,
    header: true,
    line: 1,
    names,
    keys,
    ...rest,
  };
}

it('names columns after their headers, and leaves a valid header its name', () => {
  const names = {
    'Unit Price': 'unit_price_2',
    Unit_Price: 'Unit_Price',
    'Größe (m²)': 'grosse_m2',
    'цена 2024': 'column_4',
    '2nd try': 'column_2nd_try',
    '': 'column_6',
    _id: 'id',
  };
  expect(columnNames(Object.keys(names))).toEqual(Object.values(names));
});

it('gives any headers valid names that differ in more than case', () => {
  const header = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('a', 'A', 'a_2', 'a 2', '', 'column_1', 'x'.repeat(128), 'x'.repeat(129)),
  );
  fc.assert(
    fc.property(fc.array(header), (headers) => {
      const names = columnNames(headers);
      for (const name of names) identifier.parse(name);
      expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(headers.length);
    }),
    { seed: 5, numRuns: 300 },
  );
});

it('names datasets after their files, and variants after their scripts', () => {
  expect(
    datasetNames([
      'Sales 2024.csv.gz',
      'a/2024.CSV',
      'logs/*.csv',
      'b/logs/',
      '売上.zip',
      'q1-*.tsv',
    ]),
  ).toEqual(['sales_2024', 'data_2024', 'logs', 'logs_2', 'data', 'q1']);
  expect(scriptNames(['old/q.sql', 'new/q.sql', 'My try (2).sql', 'v1.2.txt', '新.sql'])).toEqual([
    'old',
    'new',
    'my_try_2',
    'v1.2',
    'query_5',
  ]);
});

it('goes by position only where a header is missing, repeated or too long', () => {
  const selectors = selectorsOf([heading('a.csv', ['', 'id', 'Qty', 'qty', 'y'.repeat(257)])]);
  expect(selectors.map(({ position }) => position)).toEqual([1, undefined, 3, 4, 5]);
});

it('joins the columns of files with different layouts', () => {
  const selectors = selectorsOf([
    heading('a', ['id', 'Unit Price']),
    heading('b', ['unit.price', 'x']),
  ]);
  expect(selectors.map(({ name }) => name)).toEqual(['id', 'unit_price', 'x']);
});

it('refuses files that one declaration would misread', () => {
  const first = heading('a.csv', ['', 'id']);
  const withFirst = (other: Heading) => () => selectorsOf([first, other]);
  expect(withFirst(heading('b.csv', ['id', '']))).toThrow(
    'column 1 differs between a.csv and b.csv',
  );
  expect(withFirst(heading('b.csv', ['', 'x']))).toThrow('b.csv has none of the columns of a.csv');
  expect(withFirst(heading('b.csv', ['', ''], { header: false }))).toThrow('b.csv none');
  const needy = heading('b.csv', ['id'], { delimiter: ';', needsDelimiter: true });
  expect(() => csvOptionsOf([first, needy], {})).toThrow('b.csv needs csv.delimiter');
});

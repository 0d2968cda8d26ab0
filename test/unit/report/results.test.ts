import stringWidth from 'string-width';
import { expect, it } from 'vitest';
import type { PipelineStatus } from '../../../operator/src/api/pipeline.ts';
import { renderResults } from '../../../operator/src/report/results.ts';

function plain(rows: Record<string, unknown>[], status: PipelineStatus = {}): string {
  return renderResults({ totals: rows }, status, { colour: false });
}

it('accounts for the rows and stages, then aligns the answers', () => {
  const rows = [
    { product: 'P1', total: 4010, tags: ['a'] },
    { product: '東京', total: 63.5, tags: [] },
    { product: 'two\nlines', total: null, tags: null },
  ];
  const sales = {
    read: 1267,
    kept: 1260,
    duplicates: 4,
    rejected: { null: 1, type: 2 },
    rejectedByColumn: { price: 3 },
    blankLines: 0,
    repeatedHeaders: 1,
  };
  const page = plain(rows, {
    datasets: { sales },
    stages: [
      { name: 'ingest', state: 'Skipped', rows: 1267 },
      { name: 'query', state: 'Succeeded', seconds: 8.214, rows: 3 },
    ],
    warnings: [{ reason: 'Encoding', message: 'Read as Latin-1.' }],
  });
  expect(page).toMatchInlineSnapshot(`
    "Rows
      dataset   read   kept  duplicates  rejected
      sales    1,267  1,260           4         3
      sales, rejected by fault: type 2, null 1
      sales, rejected by column: price 3
      sales, not counted as rows: repeated headers 1

    Stages
      stage   state                 time   rows
      ingest  skipped (up to date)        1,267
      query   ran                    8 s      3

    Warnings
      Encoding: Read as Latin-1.

    totals (3 rows)
      product     total  tags
      P1           4010  ["a"]
      東京         63.5  []
      two\\nlines   null  null
    "
  `);
});

it('shows 40 rows and counts the rest from status', () => {
  const rows = Array.from({ length: 100 }, (_, n) => ({ n }));
  expect(plain(rows, { results: { totals: 5000 } })).toMatch(/ 39\n {2}… and 4,960 more rows\n$/);
  expect(plain(rows.slice(0, 40))).toMatch(/ 39\n$/);
});

it('says so when a result is empty', () => {
  expect(plain([])).toBe('totals (0 rows)\n  No rows.\n');
});

it('fits a wide result by cutting text and naming dropped columns, never by cutting a number', () => {
  const numbers = Array.from({ length: 8 }, (_, n) => [`n${String(n)}`, Math.PI * 1e6] as const);
  const page = plain([{ text: 'x'.repeat(300), ...Object.fromEntries(numbers) }]);
  expect(Math.max(...page.split('\n').map((line) => stringWidth(line)))).toBeLessThanOrEqual(100);
  expect(page).toContain(`x…  ${String(Math.PI * 1e6)}`);
  expect(page).toContain('Columns not shown: n4, n5, n6, n7');
});

it('spells out control characters in names and values', () => {
  const page = plain([{ '\u001b[31m': '\u001b]0;title\u0007' }]);
  expect(page.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(page).toContain(String.raw`\u001b]0;title\u0007`);
});

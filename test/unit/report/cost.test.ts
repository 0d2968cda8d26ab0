import { expect, test } from 'vitest';
import { smallRecord } from '../../support/records.ts';
import { rendered } from '../../support/rendered.ts';

function priced() {
  const record = smallRecord();
  const use = { coreSeconds: 20, usedCoreSeconds: 15, gibSeconds: 40, usedGibSeconds: 0.01 };
  return { ...record, cells: record.cells.map((cell) => ({ ...cell, ...use, cost: 1 })) };
}

test.each(['table', 'md', 'html'])('%s says what memory in use leaves out', async (format) => {
  const wordsOf = async (record) => (await rendered(format, record)).replace(/\s+/g, ' ');
  const report = await wordsOf(priced());
  expect(report).toContain('20.0 (75%)');
  expect(report).toContain('40.0 (under 1%)');
  expect(report).toContain('but not caches, broadcasts, Python');
  expect(await wordsOf(smallRecord())).not.toContain('but not caches');
});

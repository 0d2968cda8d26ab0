import { describe, expect, it } from 'vitest';
import { headlineOf } from '../../../operator/src/report/advice.ts';
import { againstBaseline } from '../../../operator/src/report/baseline.ts';
import { rankingsOf } from '../../../operator/src/report/ranking.ts';
import { rendered } from '../../support/rendered.ts';
import { compareSimulated, type Execution, outputsWith } from '../../support/simulated-lines.ts';

const NOTHING = { answer: undefined, unchecked: 'it wrote nothing' };
const PARTLY = { unchecked: 'model.bin is no table' };
const EMPTY = { answer: outputsWith({ out: 0 }) };
const FORMATS = ['table', 'md', 'html', 'junit'] as const;

describe.each<[string, Execution, Execution, string]>([
  ['the answer is unchecked', NOTHING, NOTHING, 'unchecked'],
  ['the answer is empty', EMPTY, EMPTY, 'empty'],
  ['the answer of new is unchecked', {}, PARTLY, 'unchecked'],
  ['the answer of old is unchecked', PARTLY, {}, 'unchecked'],
])('where %s', (why, old, rewrite, withheld) => {
  const compared = (seconds: number, flags = {}) =>
    compareSimulated({ old, new: { ...rewrite, seconds } }, { maxSlowdown: 10, ...flags });

  it.each([{}, { forks: 3 }])('a faster line neither wins nor passes, with %j', async (flags) => {
    const { record, exitCode } = await compared(2, { strict: true, ...flags });
    expect(exitCode).toBe(4);
    expect(record.gate).toMatchObject({ outcome: 'undecided', passed: false });
    expect(record.gate.undecided[0].message).toContain(`is ${withheld}`);
    expect(record.comparisons).toMatchObject([{ ratio: expect.closeTo(0.2), withheld, forks: 3 }]);
    expect(record.comparisons[0]).not.toHaveProperty('verdict');
    for (const format of FORMATS) {
      const page = await rendered(format, record);
      expect(page).toContain(`job: no winner, since ${why}`);
      expect(page).not.toMatch(/use (new|old)|Gate: passed|answers agree/);
    }
    expect(await rendered('csv', record)).toContain(`,${withheld} answer,`);
  });

  it('a slower line still fails the gate, and the other does not win', async () => {
    const { record, exitCode } = await compared(20);
    expect([exitCode, record.gate.outcome]).toEqual([3, 'failed']);
    expect(rankingsOf(record)[0].best).toEqual([]);
  });
});

it('lets the checked lines race without the fastest, which is unchecked', async () => {
  const lines = { old: {}, new: { seconds: 5 }, idle: { ...PARTLY, seconds: 1 } };
  const { record } = await compareSimulated(lines);
  expect(rankingsOf(record).map(headlineOf)).toEqual([
    'job: use new, but the answer of idle is unchecked',
  ]);
  expect(record.comparisons.map(({ verdict }) => verdict)).toEqual(['faster', undefined]);
});

it('still shows the noise between two copies of a line that writes nothing', async () => {
  const copy = { ...NOTHING, line: 'spark-submit job.py' };
  const { record, exitCode } = await compareSimulated({ a: copy, b: copy });
  expect(exitCode).toBe(0);
  expect(await rendered('table', record)).toContain('no difference beyond');
});

it('passes no gate on a baseline when either run is unchecked', async () => {
  const runOf = async (each: Execution) => (await compareSimulated({ a: each, b: each })).record;
  const [checked, unchecked] = [await runOf({}), await runOf({ ...PARTLY, seconds: 9 })];
  const held = (run, record) =>
    againstBaseline(run, { name: 'main', record, maxSlowdownPercent: 20, strict: true });
  expect(held(checked, checked).gate.outcome).toBe('passed');
  for (const { failure, comparisons } of [held(unchecked, checked), held(checked, unchecked)]) {
    expect(failure.reason).toBe('Undecided');
    expect(comparisons[0]).toMatchObject({ axis: 'baseline', withheld: 'unchecked' });
  }
});

describe('a finding', () => {
  it.each(FORMATS)('lists the outputs that were compared, in %s', async (format) => {
    const answer = outputsWith({ 'out/revenue': 1200, 'out/refunds': 0, totals: 1 });
    const lines = { old: { answer }, new: { answer, seconds: 5 } };
    const { record, exitCode } = await compareSimulated(lines, { strict: true });
    expect([exitCode, record.gate.outcome]).toEqual([0, 'passed']);
    const page = await rendered(format, record);
    expect(page).toContain('job: use new');
    expect(page).toContain(
      'Compared: out/revenue (1,200 rows), out/refunds (0 rows), totals (1 row).',
    );
  });

  it('leaves the last of many outputs to HTML, and shows no login', async () => {
    const names = Array.from({ length: 30 }, (_, at) => `ftp://me:hunter2@host/t${at}`);
    const answer = outputsWith(Object.fromEntries(names.map((name) => [name, 2])));
    const { record } = await compareSimulated({ a: { answer }, b: { answer } });
    const [table, html] = [await rendered('table', record), await rendered('html', record)];
    expect(table.replace(/\s+/g, ' ')).toContain('/t19 (2 rows), and 10 more');
    expect(html).toContain('/t29 (2 rows).');
    expect(table + html).not.toContain('hunter2');
  });
});

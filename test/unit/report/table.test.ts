import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import type { RunStatus } from '../../../operator/src/api/benchmark-run.ts';
import type { CellStatus, Comparison } from '../../../operator/src/api/measurements.ts';
import { findingsOf } from '../../../operator/src/report/findings.ts';
import { renderRun } from '../../../operator/src/report/table.ts';
import { largeRun } from '../experiment/analysis/support/large-run.ts';

function cell(api: string, format: string, rest: Partial<CellStatus>): CellStatus {
  return { id: `${api}-${format}`, query: 'query1', axes: { api, format, workers: '2' }, ...rest };
}

function timed(seconds: number): Partial<CellStatus> {
  const [low, high, forkSeconds] = [seconds * 0.9, seconds * 1.1, [seconds, seconds, seconds]];
  return { outcome: 'Measured', seconds, low, high, forkSeconds, firstTrialSeconds: seconds * 2 };
}

const sqlAgainstRdd = { cell: 'sql-avro', referenceCell: 'rdd-avro', axis: 'api' };

const status: RunStatus = {
  phase: 'Succeeded',
  cells: [
    cell('rdd', 'avro', timed(11.6)),
    cell('rdd', 'parquet', { outcome: 'TimedOut', reason: 'A trial took more than 10m.' }),
    cell('sql', 'avro', timed(2)),
    cell('sql', 'parquet', timed(1.9)),
  ],
  comparisons: [
    {
      cell: 'sql-parquet',
      referenceCell: 'sql-avro',
      axis: 'format',
      ratio: 0.95,
      low: 0.88,
      high: 1.03,
      verdict: 'inconclusive',
      forksNeeded: 12,
    },
    { ...sqlAgainstRdd, ratio: 0.1724, low: 0.1515, high: 0.1961, verdict: 'faster' },
  ],
  stages: [
    { name: 'ingest', state: 'Skipped' },
    { name: 'preprocess', state: 'Succeeded', seconds: 21.37, rows: 199_612 },
  ],
  gate: {
    outcome: 'failed',
    passed: false,
    violations: [{ cell: 'rdd-parquet', message: 'Timed out.' }],
  },
  warnings: [{ reason: 'NotMeasured', message: 'No timing for 1 cell.', cells: ['rdd-parquet'] }],
};

const plain = (run: RunStatus) => renderRun(run, { colour: false });
const widest = (page: string) => Math.max(...page.split('\n').map((line) => stringWidth(line)));

it('leads with the gate and the findings', () => {
  expect(plain(status)).toMatchInlineSnapshot(`
    "Gate: failed
      rdd-parquet: Timed out.

    query1: use sql + parquet or sql + avro (not told apart)
      fastest first       time  against the reference (95% interval)
      sql + parquet     1.90 s
      sql + avro        2.00 s  5.8x faster (5.1 to 6.6)
      rdd + avro        11.6 s  reference
      rdd + parquet  timed out

    Measuring
      Inconclusive: 1 of 2 comparisons; about 12 forks would settle it

    Comparisons, one change at a time
      in               of       against  answer (95% interval)                                 to settle
      query1, api=sql  parquet  avro     inconclusive: 1.05x faster (1.14x faster to 1.03x     12 forks
                                           slower)

    Timings
      query   api  format        time  95% interval  forks  first trial
      query1  rdd  avro        11.6 s  10.4 to 12.8      3       23.2 s
      query1  rdd  parquet  timed out
      query1  sql  avro        2.00 s  1.80 to 2.20      3       4.00 s
      query1  sql  parquet     1.90 s  1.71 to 2.09      3       3.80 s
      query1, api=rdd, format=parquet: A trial took more than 10m.

    Stages
      stage       state                 time     rows
      ingest      skipped (up to date)
      preprocess  ran                   21 s  199,612

    Warnings
      NotMeasured: No timing for 1 cell.
          rdd-parquet
    "
  `);
});

describe('a finding', () => {
  it.each<[Partial<Comparison>, string]>([
    [{ verdict: 'slower', low: 1.1, high: 1.3 }, 'sql is 1.20x slower than rdd (1.10 to 1.30)'],
    [{ verdict: 'inconclusive', low: 1.01, high: 1.4 }, 'inconclusive once corrected for multiple'],
    [
      { verdict: 'inconclusive', low: 0.5, high: 2 },
      'inconclusive: sql came out 1.20x slower than rdd (2.0x faster to 2.0x slower)',
    ],
    [
      { verdict: 'inconclusive', equivalent: true, ratio: 1, low: 0.97, high: 1.04 },
      'no difference beyond 4% between sql and rdd',
    ],
    [{}, 'no verdict: sql came out 1.20x slower than rdd'],
    [
      { verdict: 'slower', axis: 'baseline' },
      'api=sql, format=avro: this run is 1.20x slower than the',
    ],
    [{ verdict: 'slower', axis: 'workers' }, 'workers=2 is 1.20x slower'],
  ])('of %j says "%s"', (fields, words) => {
    const comparisons = [{ ...sqlAgainstRdd, ratio: 1.2, ...fields }];
    expect(findingsOf({ ...status, comparisons })[0]?.sentence).toContain(words);
  });
});

it('gives an overall finding only where more than one axis differs', () => {
  const comparisons = ['sql-avro', 'sql-parquet'].map((id) => ({
    ...sqlAgainstRdd,
    cell: id,
    axis: 'overall',
    ratio: 2,
    verdict: 'slower' as const,
  }));
  expect(findingsOf({ ...status, comparisons }).map(({ sentence }) => sentence)).toEqual([
    'query1: api=sql, format=parquet is 2.0x slower than api=rdd, format=avro',
  ]);
});

it('adds colour and changes nothing else', () => {
  const coloured = renderRun(status, { colour: true });
  expect(coloured).not.toBe(plain(status));
  expect(stripVTControlCharacters(coloured)).toBe(plain(status));
});

it('says how far an unfinished run is, and why a failed one failed', () => {
  expect(plain({ phase: 'Running', progress: { summary: 'fork 2 of 5' } })).toMatch(
    /^Running\n {2}fork 2 of 5\n/,
  );
  const failure = { stage: 'verify', reason: 'AnswerMismatch', message: 'Rows differ:\n(1, 2)' };
  expect(plain({ phase: 'Failed', failure })).toBe(
    'Failed in verify\n  AnswerMismatch: Rows differ:\n    (1, 2)\n',
  );
});

it('fits 200 cells in 100 columns, and counts the findings that it leaves out', () => {
  const page = plain(largeRun());
  expect(widest(page)).toBeLessThanOrEqual(100);
  expect(page.slice(page.indexOf('\nTimings')).match(/^ {2}query\d.* s /gm)).toHaveLength(200);
  expect(page).toMatch(/and \d+ more; the HTML and the JSON have all/);
});

it("keeps users' text from steering the terminal or overrunning the page", () => {
  const text = `\u001b[2J\u009b0m\r\u0007\u202e${'長'.repeat(120)}`;
  const page = plain({
    ...status,
    cells: status.cells?.map((one) => ({ ...one, query: text, reason: text })),
    failure: { stage: text, cell: text, reason: text, message: text, logTail: text },
    gate: { outcome: 'failed', passed: false, violations: [{ cell: text, message: text }] },
    warnings: [{ reason: text, message: text, cells: [text] }],
  });
  expect(page.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
  expect(page).toContain(String.raw`\u001b[2J`);
  expect(widest(page)).toBeLessThanOrEqual(100);
});

import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { parseHTML } from 'linkedom';
import MarkdownIt from 'markdown-it';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { againstBaseline } from '../../../operator/src/report/baseline.ts';
import { renderCsv } from '../../../operator/src/report/csv.ts';
import type { ReportFormat } from '../../../operator/src/report/formats.ts';
import { renderJunit } from '../../../operator/src/report/junit.ts';
import { MAX_COMMENT_LENGTH, renderMarkdown } from '../../../operator/src/report/markdown.ts';
import { recordOf, type RunRecord } from '../../../operator/src/report/record.ts';
import { printable } from '../../../operator/src/report/text.ts';
import { largeRecord, recordWith, smallRecord } from '../../support/records.ts';
import { rendered } from '../../support/rendered.ts';

/** Text made of what means something in one format or another. */
const awkwardText = fc
  .array(
    fc.oneof(
      fc.constantFrom(...'<>&"\'`*_[]()|\\#@~$!=+-:.,\n\r\t\0 ', '```', '</details>', ']]>'),
      fc.constantFrom('<img src=x>', 'https://a.example', 'www.a.example', '1. ', '&lt;'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 2 }),
    ),
    { minLength: 1, maxLength: 8 },
  )
  .map((parts) => parts.join(''));

describe('CSV', () => {
  const rowsOf = (record: RunRecord) =>
    parse<Record<string, string>>(renderCsv(record), { columns: true });

  it('has a row for each trial, in order, with a column for each axis', () => {
    const record = smallRecord();
    const rows = rowsOf(record);
    expect(rows).toHaveLength(4 * 5 * 5);
    const { cell, warmups, trials } = record.samples!.at(-1)!;
    const own = rows.filter((row) => row.cell === cell && row.fork_round === '5');
    expect(own.map(({ seconds }) => Number(seconds))).toEqual([...warmups, ...trials]);
    expect(own.map(({ trial, kind }) => `${trial} ${kind}`).join()).toBe(
      '1 warmup,2 warmup,3 timed,4 timed,5 timed',
    );
    expect(rows[0]).toMatchObject({ query: 'q', api: 'rdd', workers: '1', outcome: 'Measured' });
  });

  it.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-1+cmd', "'-1+cmd"],
    ['-1', '-1'],
    ['a,"b"\r\nc', 'a,"b"\r\nc'],
  ])('writes %j as %j, also in the header', (text, written) => {
    const [row] = rowsOf(recordWith(text));
    expect(row.query).toBe(written);
    expect(Object.keys(row)).toContain(written);
  });
});

describe('JUnit', () => {
  /** Throws unless the XML is well formed. */
  function elementsOf(record: RunRecord) {
    const elements: Record<string, string>[] = [];
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
    parser.write(renderJunit(record)).close();
    return elements;
  }

  it('has a case for the run and one for each cell', () => {
    const record = smallRecord();
    const elements = elementsOf(record);
    expect(elements[0]).toMatchObject({ name: 'shop', tests: '5', failures: '0', errors: '0' });
    const { id, seconds } = record.cells![0];
    expect(elements).toContainEqual({
      tag: 'testcase',
      classname: 'q',
      name: id,
      time: seconds!.toFixed(3),
    });
  });

  it('fails the cells that a gate refused', () => {
    const baseline = { name: 'main', record: smallRecord(), maxSlowdownPercent: 10 };
    const [totals] = elementsOf(againstBaseline(smallRecord(2), baseline));
    expect(totals).toMatchObject({ failures: '4', errors: '0' });
  });

  it('is never green for a run that failed or goes on', () => {
    const failure = { stage: 'ingest', reason: 'NoFiles', message: 'Nothing matches.' };
    expect(elementsOf(recordOf({ phase: 'Failed', failure }))[0].errors).toBe('1');
    expect(elementsOf(recordOf({ phase: 'Running' }))[0].errors).toBe('1');
  });

  it('keeps any text as text', () => {
    const tags = (text: string) => elementsOf(recordWith(text)).map(({ tag }) => tag);
    fc.assert(
      fc.property(awkwardText, (text) => {
        expect(tags(text)).toEqual(tags('plain'));
        expect(elementsOf(recordWith(text))[0].name).toBe(printable(text));
      }),
      { numRuns: 40 },
    );
  });
});

describe('Markdown', () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });
  markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
  const pageOf = (record: RunRecord) =>
    parseHTML(`<html><body>${markdown.render(renderMarkdown(record))}</body></html>`).document;

  it('leads with the findings, and has a row for each cell', () => {
    const page = pageOf(smallRecord());
    expect(page.querySelector('h3').textContent).toBe('q: use sql + workers=2');
    expect(page.querySelector('tbody').querySelectorAll('tr')).toHaveLength(4);
  });

  it('fits a comment at 200 cells, whatever their names', () => {
    const record = largeRecord();
    expect(pageOf(record).querySelectorAll('details tbody tr')).toHaveLength(200);
    const cells = record.cells!.map((cell) => ({ ...cell, query: '_'.repeat(600) }));
    const comment = renderMarkdown({ ...record, cells });
    expect(comment.length).toBeLessThanOrEqual(MAX_COMMENT_LENGTH);
    expect(comment).toMatch(/and \d+ more, which do not fit/);
  });

  it('keeps any text as text', () => {
    const tags = (text: string) =>
      [...pageOf(recordWith(text)).querySelectorAll('*')].map(({ tagName }) => tagName);
    const usual = tags('plain');
    const visible = awkwardText.filter((text) => text.trim() !== '');
    fc.assert(
      fc.property(visible, (text) => void expect(tags(text)).toEqual(usual)),
      { numRuns: 150 },
    );
  });

  it('mentions no one and no issue', () => {
    const { textContent } = pageOf(recordWith('@octocat #12')).querySelector('h2');
    expect(textContent).toBe('Stagewatch: @\u2060octocat #\u206012');
  });
});

describe('HTML', () => {
  it.each([
    [{}, '20.0 kB'],
    [{ vectoredScans: 1 }, 'at least 20.0 kB'],
    [{ vectoredScans: 1, bytesReadAtMost: 3e6 }, '20.0 kB to 3.00 MB'],
  ])('gives the bytes read as far as they are known: %o', async (bounds, shown) => {
    const record = smallRecord();
    Object.assign(record.cells[0].metrics, bounds);
    const { document } = parseHTML(await rendered('html', record));
    expect([...document.querySelectorAll('td')].map((cell) => cell.textContent)).toContain(shown);
  });

  it('keeps any text as text', async () => {
    const tags = async (text: string) => {
      const { document } = parseHTML(await rendered('html', recordWith(text)));
      // A long label wraps, by tspan.
      return [...document.querySelectorAll(':not(tspan)')].map(({ tagName }) => tagName);
    };
    const usual = await tags('plain');
    await fc.assert(
      fc.asyncProperty(awkwardText, async (text) => void expect(await tags(text)).toEqual(usual)),
      { numRuns: 10 },
    );
  });
});

describe.each<ReportFormat>(['table', 'md', 'html', 'csv', 'json', 'junit'])('%s', (format) => {
  it('shows overall comparisons, ignored columns and settings that differ', async () => {
    const record = smallRecord();
    const overall = { cell: 'q,api=sql,workers=2', referenceCell: 'q,api=rdd,workers=1' };
    const page = await rendered(format, {
      ...record,
      comparisons: [{ ...overall, axis: 'overall', ratio: 0.125, verdict: 'faster' }],
      ignoredColumns: ['loadedAt'],
      environment: {
        ...record.environment!,
        settings: { 'spark.sql.ansi.enabled': { 1: 'lenient', 2: 'strict' } },
      },
    });
    const finding = ['csv', 'json'].includes(format) ? '0.125' : '8.0x faster';
    for (const text of [finding, 'loadedAt', 'spark.sql.ansi.enabled', 'lenient', 'strict'])
      expect(page).toContain(text);
  });

  it('reports a run that has nothing yet, and one of a single fork', async () => {
    const cells = [{ id: 'q', query: 'q', axes: {}, outcome: 'Measured', seconds: 1.5 } as const];
    const samples = [{ cell: 'q', setup: 'default', round: 1, warmups: [], trials: [1.5] }];
    const single = await rendered(format, recordOf({ phase: 'Succeeded', cells }, { samples }));
    expect(single).toContain('1.5');
    expect(single + (await rendered(format, recordOf({})))).not.toMatch(/NaN|undefined|Infinity/);
  });
});

it('hides what looks like a secret in a spec', () => {
  const { spec } = recordOf(
    {},
    {
      spec: {
        conf: { 'fs.s3a.secret.key': 'hunter2', 'spark.sql.shuffle.partitions': '8' },
        env: [{ name: 'API_TOKEN', value: 'hunter2' }],
        url: 'https://me:hunter2@example.com/data.csv?signature=hunter2',
        secretRef: { name: 'exports' },
      },
    },
  );
  expect(spec).toEqual({
    conf: { 'fs.s3a.secret.key': '(hidden)', 'spark.sql.shuffle.partitions': '8' },
    env: [{ name: 'API_TOKEN', value: '(hidden)' }],
    url: 'https://(hidden)@example.com/data.csv?(hidden)',
    secretRef: { name: 'exports' },
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { report, type ReportOptions } from '../../../operator/src/cli/commands/report.ts';
import { Terminal } from '../../../operator/src/cli/terminal.ts';
import { renderJson } from '../../../operator/src/report/formats.ts';
import { smallRecord } from '../../support/records.ts';
import { folderWith } from '../../support/study-folder.ts';

function saved(files: Record<string, string> = {}) {
  const folder = folderWith({ 'run.json': renderJson(smallRecord()), ...files });
  const path = (name: string) => join(folder, name);
  const reportOn = (name: string, options: Partial<ReportOptions> = {}) =>
    report([path(name)], { output: 'table', ...options }, new Terminal(false));
  return { path, reportOn };
}

it('reads back all that bench saved', async () => {
  const { text } = await saved().reportOn('run.json', { format: 'json' });
  expect(JSON.parse(text!({ colour: false }))).toEqual(JSON.parse(renderJson(smallRecord())));
});

it("takes the format from a file's ending", async () => {
  const { path, reportOn } = saved();
  await reportOn('run.json', { to: path('out.XML') });
  expect(readFileSync(path('out.XML'), 'utf8')).toMatch(/^<\?xml/);
});

it('reads what kubectl prints, which holds no trials', async () => {
  const { run, spec, samples, ...status } = smallRecord();
  const resource = { kind: 'BenchmarkRun', metadata: { name: run }, spec, status };
  const { reportOn } = saved({ 'swr.json': JSON.stringify(resource) });
  expect((await reportOn('swr.json')).json).toMatchObject({ run, cells: status.cells });
  expect(samples).toHaveLength(20);
  await expect(reportOn('swr.json', { format: 'csv' })).rejects.toThrow('holds no trials');
});

describe('--baseline', () => {
  it('gates on a slowdown past the limit', async () => {
    const { path, reportOn } = saved({ 'slow.json': renderJson(smallRecord(1.5)) });
    const baseline = path('run.json');
    const { exitCode, text } = await reportOn('slow.json', { baseline });
    expect(exitCode).toBe(3);
    expect(text!({ colour: false })).toMatch(/this run +the baseline +1\.\d+x slower/);
    expect((await reportOn('slow.json', { baseline, maxSlowdown: 100 })).exitCode).toBe(0);
    expect((await reportOn('run.json', { baseline: path('slow.json') })).exitCode).toBe(0);
  });

  it('exits with 4 for an undecided gate, but only under --strict', async () => {
    const { path, reportOn } = saved();
    const options = { baseline: path('run.json'), maxSlowdown: 1 };
    const { exitCode, text } = await reportOn('run.json', options);
    expect([exitCode, text!({ colour: false })]).toEqual([
      0,
      expect.stringContaining('Gate: undecided'),
    ]);
    expect((await reportOn('run.json', { ...options, strict: true })).exitCode).toBe(4);
  });

  it('is what --strict needs', async () => {
    await expect(saved().reportOn('run.json', { strict: true })).rejects.toThrow(
      '--strict needs --baseline',
    );
  });

  it.each([
    [{ environment: { ...smallRecord().environment, dataFingerprint: 'x' } }, 'on other data'],
    [{ phase: 'Running' }, 'has not measured all its forks'],
  ])('refuses %j', async (changes, message) => {
    const { path, reportOn } = saved({ 'old.json': renderJson({ ...smallRecord(), ...changes }) });
    await expect(reportOn('run.json', { baseline: path('old.json') })).rejects.toThrow(message);
  });
});

it.each([
  ['', 'bad.json: is empty'],
  ['{"cells": [', 'bad.json: is not JSON'],
  ['[]', "bad.json: is not a benchmark's JSON"],
  [renderJson({ phase: 'Succeeded', results: {} }), "is not a benchmark's JSON"],
  ['{"schemaVersion": 2}', 'has schemaVersion 2'],
  [renderJson({ phase: 'Failed', cells: [{ id: 1 }] }), 'bad.json: cells[0].id'],
])('says what is wrong with a file of %j', async (content, message) => {
  await expect(saved({ 'bad.json': content }).reportOn('bad.json')).rejects.toThrow(message);
});

it('refuses a target that it cannot or must not write', async () => {
  const { path, reportOn } = saved();
  const to = (name: string) => reportOn('run.json', { to: path(name) });
  await expect(to('run.json')).rejects.toThrow('would overwrite the run');
  await expect(to('report.pdf')).rejects.toThrow('its ending must be one of');
  await expect(to('missing/report.md')).rejects.toThrow('cannot be written');
});

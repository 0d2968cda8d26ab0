/** The JSON that release 0.1.0 saved of a run. Reports may be reworded, but lose none of its data. */
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { stagewatch, startStagewatch } from '../../support/cli.ts';
import { RELEASE, releasedJson } from '../../support/release.ts';

const FILE = join(RELEASE, 'run.json');
const saved = releasedJson('run.json');

async function reportAs(format: string) {
  const ended = await startStagewatch(['report', FILE, '--format', format]).ended;
  expect(ended.exitCode, ended.stderr).toBe(0);
  return ended.stdout;
}

test('opens whole', async () => {
  expect(JSON.parse(await reportAs('json'))).toMatchObject(saved);
});

test('gives every trial as CSV', async () => {
  const rows = parse(await reportAs('csv'), { columns: true });
  const seconds = saved.samples.flatMap(({ warmups, trials }) => [...warmups, ...trials]);
  expect(seconds).toHaveLength(18);
  expect(rows.map((row) => Number(row.seconds)).sort()).toEqual(seconds.sort());
});

test.for(['table', 'md', 'html', 'junit'])('shows both variants as %s', async (format) => {
  const report = await reportAs(format);
  expect(report).toContain('grouped');
  expect(report).toContain('windowed');
});

test('serves as a baseline', async () => {
  const { exitCode, json } = await stagewatch(['report', FILE, '--baseline', FILE]);
  expect([exitCode, json.gate.violations]).toEqual([0, []]);
  for (const { id } of saved.cells)
    expect(json.comparisons).toContainEqual(expect.objectContaining({ cell: id, ratio: 1 }));
});

/** The JSON that the releases saved of runs. Reports may be reworded, but lose none of its data. */
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { measuredData } from '../../../operator/src/experiment/snapshot.ts';
import { stagewatch, startStagewatch } from '../../support/cli.ts';
import { releasedJson, releasedPath } from '../../support/release.ts';
import { folderWith } from '../../support/study-folder.ts';

async function reportAs(file: string, format: string) {
  const ended = await startStagewatch(['report', file, '--format', format]).ended;
  expect(ended.exitCode, ended.stderr).toBe(0);
  return ended.stdout;
}

describe.for([
  ['0.1.0', 'run.json', 18],
  ['0.2.0', 'run.json', 18],
  ['0.2.0', 'compare.json', 6],
] as const)("%s's %s", ([release, name, executions]) => {
  const [file, saved] = [releasedPath(release, name), releasedJson(release, name)];

  test('opens whole', async () => {
    // The empty fingerprint of compare becomes the one that a run without datasets has today.
    const dataFingerprint =
      saved.environment.dataFingerprint || measuredData({ tables: [] }, {}).dataFingerprint;
    const environment = { ...saved.environment, dataFingerprint };
    expect(JSON.parse(await reportAs(file, 'json'))).toMatchObject({ ...saved, environment });
  });

  test('gives every trial as CSV', async () => {
    const rows = parse(await reportAs(file, 'csv'), { columns: true });
    const seconds = saved.samples.flatMap(({ warmups, trials }) => [...warmups, ...trials]);
    expect(seconds).toHaveLength(executions);
    expect(rows.map((row) => Number(row.seconds)).sort()).toEqual(seconds.sort());
  });

  test.for(['table', 'md', 'html', 'junit'])('shows both variants as %s', async (format) => {
    const report = await reportAs(file, format);
    for (const { axes } of saved.cells) expect(report).toMatch(new RegExp(`\\b${axes.variant}\\b`));
  });

  test('serves as a baseline', async () => {
    const { exitCode, json } = await stagewatch(['report', file, '--baseline', file]);
    expect([exitCode, json.gate.violations]).toEqual([0, []]);
    for (const { id } of saved.cells)
      expect(json.comparisons).toContainEqual(expect.objectContaining({ cell: id, ratio: 1 }));
  });
});

test("0.1.0's run gains what it lacked, and its pass claims no more than it did", async () => {
  const { json } = await stagewatch(['report', releasedPath('0.1.0', 'run.json')]);
  expect(json.cells).toMatchObject(Array(2).fill({ warmups: 1, repetitions: 2 }));
  expect(json.gate.outcome).toBe('passed');
  const savedAgain = join(folderWith({ 'run.json': json }), 'run.json');
  const report = await reportAs(savedAgain, 'table');
  expect(report).toContain('No slowdown past the limit is significant');
  expect(report).not.toContain('rules out');
});

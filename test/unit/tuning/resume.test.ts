/** The command `tune`, with made-up executions of a job in real files. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { measureBenchmark } from '../../../operator/src/cli/commands/measure.ts';
import { tune } from '../../../operator/src/cli/commands/tune.ts';
import { Terminal } from '../../../operator/src/cli/terminal.ts';
import { isSameWorkload } from '../../../operator/src/tuning/profile.ts';
import { finishedRaceSchema } from '../../../operator/src/tuning/race.ts';
import { releasedJson } from '../../support/release.ts';
import { type Execution, outputsWith, simulateRun } from '../../support/simulated-lines.ts';
import { folderWith } from '../../support/study-folder.ts';

vi.mock('../../../operator/src/cli/commands/measure.ts', async (original) => ({
  ...(await original<object>()),
  measureBenchmark: vi.fn(),
}));

const KEY = 'spark.sql.shuffle.partitions';
const FILES = {
  'job.py': 'import helpers',
  'helpers.py': '',
  'lib/shared.py': '',
  'etl.yaml': '',
  'app.jar': '',
};

/** The job takes half the time with 8 partitions. The search is cut short after `most` runs. */
async function tuneIn(folder: string, execution: Execution = {}, most = Infinity, tuned = {}) {
  const runs: string[][] = [];
  vi.mocked(measureBenchmark).mockImplementation((benchmark) => {
    if (runs.length === most) return Promise.reject(new Error('cut short'));
    runs.push(benchmark.run.spec.matrix.settings.map(({ name }) => name));
    const executionOf = ({ conf }) => ({
      ...execution,
      ...(conf[KEY] && { seconds: 5, ...tuned }),
    });
    return Promise.resolve(simulateRun(benchmark, executionOf));
  });
  const terminal = new Terminal(false);
  const notes: string[] = [];
  terminal.note = (text) => void notes.push(text);
  const line = `PYTHONPATH=${folder}/app.jar:${folder}/lib spark-submit --jars ${folder}/app.jar ${folder}/job.py --config=${folder}/etl.yaml`;
  const options = { budget: '30m', minimize: 'time' as const, local: true, try: [`${KEY}=8`] };
  const outcome = await tune(line, options, terminal).catch((error) => {
    if (error.message !== 'cut short') throw error;
  });
  return { json: outcome?.json, text: outcome?.text({ colour: false }), runs, notes: notes.join() };
}

test('a search goes on from its races while the job and its data are the same', async () => {
  const folder = folderWith(FILES);
  await tuneIn(folder, {}, 2);
  writeFileSync(join(folder, 'job.py'), FILES['job.py']);
  const { notes, runs, json } = await tuneIn(folder);
  expect(notes).toContain('Going on from 2 runs');
  expect(runs).toEqual([['yours'], ['yours', 'tuned']]);
  expect(json.best.conf).toEqual({ [KEY]: '8' });
});

test.for(Object.keys(FILES))('it starts anew once %s has changed', async (name) => {
  const folder = folderWith(FILES);
  await tuneIn(folder, {}, 2);
  writeFileSync(join(folder, name), `${FILES[name]}\n# changed`);
  const { notes, runs } = await tuneIn(folder);
  expect(notes).toContain('Starting anew: the code has changed');
  expect(runs[1]).toEqual(['yours', 'candidate-1']);
});

test.for<[string, Execution]>([
  ['more rows', { answer: outputsWith({ out: 6 }) }],
  ['other values', { answer: [{ ...outputsWith({ out: 5 })[0], hash: 'other' }] }],
  ['a shuffle', { plan: { joins: [], exchanges: ['Exchange'], scans: [] } }],
])('it starts anew once the job has %s', async ([, execution]) => {
  const folder = folderWith(FILES);
  await tuneIn(folder, {}, 2);
  const { notes, runs } = await tuneIn(folder, execution);
  expect(notes).toContain('Starting anew: the data or the work has changed');
  expect(runs[1]).toEqual(['yours', 'candidate-1']);
});

test("a release's profile is held to the records that it read, and today's to its data too", () => {
  const stored = finishedRaceSchema.parse(releasedJson('0.2.0', 'tune-journal.json').races[0]);
  const on = (fingerprint: string) => ({
    ...structuredClone(stored),
    data: { fingerprint, answers: [] },
  });
  const grown = on('a');
  grown.status.cells[0].metrics.recordsRead += 1;
  expect(isSameWorkload(on('a'), stored, 0)).toBe(true);
  expect(isSameWorkload(grown, stored, 0)).toBe(false);
  expect(isSameWorkload(on('a'), on('b'), 0)).toBe(false);
});

test.for<[string, Execution]>([
  ['it wrote nothing', { answer: undefined, unchecked: 'it wrote nothing' }],
  ['it has no rows', { answer: outputsWith({ out: 0 }) }],
])('nothing is raced or recommended where %s', async ([why, execution]) => {
  const { json, text, runs } = await tuneIn(folderWith(FILES), execution);
  expect(runs).toEqual([['yours']]);
  expect(json).toMatchObject({ best: { flags: '' }, unchecked: why, races: 0 });
  expect(text).toMatch(/^Keep your settings\s+Nothing was searched/);
});

test('a candidate whose own output is unchecked is out', async () => {
  const { json } = await tuneIn(folderWith(FILES), {}, Infinity, { unchecked: 'x is no table' });
  expect(json).toMatchObject({
    best: { flags: '' },
    outs: [{ reason: 'is unchecked in job: x is no table' }],
  });
});

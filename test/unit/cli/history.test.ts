import { join } from 'node:path';
import { expect, test } from 'vitest';
import { report } from '../../../operator/src/cli/commands/report.ts';
import { Terminal } from '../../../operator/src/cli/terminal.ts';
import { renderJson } from '../../../operator/src/report/formats.ts';
import { folderWith } from '../../support/study-folder.ts';
import { environmentOf } from '../experiment/analysis/support/experiment.ts';

const NIGHTS = [
  { seconds: 10 },
  { seconds: 10.4 },
  { seconds: 15 },
  { seconds: 15.1 },
  { seconds: 30, data: 'more' },
  { seconds: 20, data: 'more', cores: 16 },
];

function reportOf(format: string) {
  const files = NIGHTS.map(({ seconds, data = 'data', cores = 8 }, night) => {
    const forkSeconds = [0.99, 1, 1.01].map((factor) => factor * seconds);
    const record = {
      phase: 'Succeeded',
      commit: `=commit<${night}`,
      completionTime: `2026-01-0${night + 1}T03:00:00Z`,
      cells: [{ id: 'q', query: 'q', axes: {}, outcome: 'Measured', seconds, forkSeconds }],
      environment: { ...environmentOf({ cores }), dataFingerprint: data },
    };
    return [`${night}.json`, renderJson(record)];
  });
  const folder = folderWith(Object.fromEntries(files));
  return report(
    files.map(([name]) => join(folder, name)).reverse(),
    { output: 'table', format },
    new Terminal(false),
  );
}

test('a step is marked at its commit, apart from steps that come with other data or hardware', async () => {
  const { json, text } = await reportOf('table');
  const marks = json.history[0].runs.map(({ change, conditions }) => change ?? conditions);
  expect(marks).toEqual([undefined, undefined, 'slower', undefined, ['data'], ['hardware']]);
  expect(text({ colour: false })).toMatch(/^q: 1\.47x slower at =commit<2\n/);
});

test.for([
  ['html', '=commit&#60;2'],
  ['md', String.raw`\=commit\<2`],
  ['csv', ",'=commit<2,"],
])('in %s, a commit stays text', async ([format, expected]) => {
  expect((await reportOf(format)).text({ colour: false })).toContain(expected);
});

/** The work folder that release 0.1.0 left, and the JSON of the commands that need Java. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { expectReleasedMembers, RELEASE } from '../support/release.ts';
import { folderWith } from '../support/study-folder.ts';

const STUDY = join(RELEASE, 'study');

function inOldWorkFolder(...args: string[]) {
  const work = folderWith({});
  cpSync(join(RELEASE, 'work'), work, { recursive: true });
  return stagewatch([...args, STUDY, '--local', '--work-dir', work]);
}

test('run finds its answers in the work folder, and makes only its results again', async () => {
  const { json } = await inOldWorkFolder('run');
  expect(json.failure).toBeUndefined();
  expect(json.stages.filter(({ state }) => state !== 'Skipped')).toMatchObject([
    { name: 'probe' },
    { name: 'query' },
    { name: 'sweep' },
  ]);
  expect(json.datasets.sales).toMatchObject({ read: 12, kept: 11 });
  expect(json.results.totals).toEqual([5, 7, 9].map((total, n) => ({ shelf: n + 1, total })));
  expectReleasedMembers('run', json);
});

test('results saves them', async () => {
  const to = folderWith({});
  const { json } = await inOldWorkFolder('results', '--to', to);
  expect(readFileSync(join(to, 'totals.csv'), 'utf8')).toBe(
    'shelf,total\r\n1,5.0\r\n2,7.0\r\n3,9.0\r\n',
  );
  expectReleasedMembers('results', json);
});

test('init prints every member', async () => {
  const study = join(folderWith({}), 'study');
  expectReleasedMembers('init', (await stagewatch(['init', join(STUDY, 'sales.csv'), study])).json);
});

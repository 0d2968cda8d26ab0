import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { findFiles } from '../../operator/src/util/files.ts';
import { folderWith } from '../support/study-folder.ts';

const NOBODY = 65_534;

function dataWithClosed(name: string) {
  const folder = folderWith({ 'data/open/a.csv': 'a', [`data/${name}/b.csv`]: 'b' });
  chmodSync(folder, 0o755);
  chmodSync(join(folder, 'data', name), 0);
  const user = process.geteuid();
  // No folder is closed to root.
  if (user === 0) process.seteuid(NOBODY);
  onTestFinished(() => {
    process.seteuid(user);
    chmodSync(join(folder, 'data', name), 0o755);
  });
  return folder;
}

it.each(['data', 'data/closed', 'data/*', 'data/*/*.csv', '**/*.csv'])(
  'refuses %s, where a folder cannot be read',
  async (pattern) => {
    await expect(findFiles(dataWithClosed('closed'), pattern)).rejects.toThrow(
      /permission denied.*data\/closed/,
    );
  },
);

it.each([
  ['closed', 'data/o*/*.csv'],
  ['lost+found', 'data'],
  ['lost+found', '**/*.csv'],
])('does not mind %s for %s', async (closed, pattern) => {
  expect(await findFiles(dataWithClosed(closed), pattern)).toMatchObject([
    { name: 'data/open/a.csv' },
  ]);
});

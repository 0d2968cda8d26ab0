import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/study-folder.ts';
import { stagesFor } from './support.ts';

function identify(pattern: string) {
  const pod = folderWith({ 'volume/data/a.csv': 'id\n1\n', 'volume-two/b.csv': 'id\n2\n' });
  const folder = join(pod, 'volume');
  symlinkSync('data/a.csv', join(folder, 'inside.csv'));
  symlinkSync('../volume-two/b.csv', join(folder, 'outside.csv'));
  return stagesFor({ in: 'mount', folder, pattern, identifyBy: 'content' }).identify();
}

test.for(['outside.csv', '*.csv', '{..,data}/volume-two/*'])(
  '%s cannot leave its volume',
  async (pattern) => {
    await expect(identify(pattern)).rejects.toThrow('leads out of its volume');
  },
);

test("a link within the volume is followed, as a ConfigMap's keys need", async () => {
  await expect(identify('inside.csv')).resolves.toEqual(expect.any(String));
});

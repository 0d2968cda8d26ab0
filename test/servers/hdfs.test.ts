import { hash, randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { MissingFileError, storableName } from '../../operator/src/stages/file-system.ts';
import { stageContext } from './support/context.ts';

test('a stream of 20 MB comes back as it went', async () => {
  const { fs, root } = stageContext();
  const chunks = Array.from({ length: 20 }, () => randomBytes(1_000_000));
  await fs.write(`${root}/new/folder/data`, Readable.from(chunks));
  const read = await buffer(await fs.read(`${root}/new/folder/data`));
  expect(hash('sha256', read)).toBe(hash('sha256', Buffer.concat(chunks)));
});

test.each(['a b.csv', 'a+b&c=d.csv', '100%.csv', '?#.csv', 'é日本😀.csv', '10:30.csv'])(
  'a file may be named %s',
  async (given) => {
    const { fs, root } = stageContext();
    const name = storableName(given);
    await fs.write(`${root}/${name}`, 'old');
    await fs.write(`${root}/${name}`, 'newer');
    expect(await fs.list(root)).toEqual([{ name, isFolder: false, bytes: 5 }]);
    expect(await text(await fs.read(`${root}/${name}`))).toBe('newer');
  },
);

test('what is missing has no entries, cannot be read, and may be removed', async () => {
  const { fs, root } = stageContext();
  expect(await fs.list(root)).toEqual([]);
  await expect(fs.read(`${root}/none`)).rejects.toThrow(MissingFileError);
  await expect(fs.remove(root)).resolves.toBeUndefined();
});

test('a rename never moves a folder inside another', async () => {
  const { fs, root } = stageContext();
  for (const folder of ['draft', 'output']) await fs.write(`${root}/${folder}/rows`, folder);
  await expect(fs.rename(`${root}/draft`, `${root}/output`)).rejects.toThrow('already exists');
  expect(await fs.list(`${root}/output`)).toMatchObject([{ name: 'rows' }]);
});

test('the first output to be published stands', async () => {
  const { fs, store, root } = stageContext();
  const output = `${root}/generated/abc`;
  for (const rows of [1, 2]) {
    await fs.write(`${store.draftOf(output)}/rows`, String(rows));
    const marker = await store.publish(output, { version: 1, kind: 'generated', rows, bytes: 1 });
    expect(marker).toMatchObject({ rows: 1 });
  }
  expect(await text(await fs.read(`${output}/rows`))).toBe('1');
});

import { Redis } from 'ioredis';
import { afterAll, beforeEach, expect, inject, test } from 'vitest';
import { exportResults, lastExport, MAX_EXPORT_BYTES } from '../../operator/src/stages/export.ts';
import { stageContext } from './support/context.ts';

const address = inject('redis');
const redis = new Redis(address);
beforeEach(() => redis.flushall());
afterAll(() => redis.disconnect());

/** Takes the JSON lines of each result. */
async function exportAs(fingerprint: string, contents: Record<string, string>) {
  const context = stageContext();
  const results = Object.keys(contents).map((name) => ({ name, file: `${context.root}/${name}` }));
  for (const { name, file } of results) await context.fs.write(file, contents[name]);
  return exportResults({ redis: address, fingerprint, results }, context);
}

test('a result becomes a JSON array, with every digit and character', async () => {
  await exportAs('first', { totals: '{"n":9007199254740993}\n{"n":"é\u2028"}\n', none: '' });
  expect(await redis.mget('totals', 'none')).toEqual([
    '[{"n":9007199254740993},{"n":"é\u2028"}]',
    '[]',
  ]);
});

test("results that are gone are removed, and others' keys are not", async () => {
  await redis.set('theirs', 'kept');
  await exportAs('first', { old: '1', both: '1' });
  await exportAs('second', { both: '2' });
  expect(await redis.mget('old', 'both', 'theirs')).toEqual([null, '[2]', 'kept']);
});

test('an export counts as done only while all its keys are there', async () => {
  await exportAs('first', { a: '1', b: '2' });
  expect(await lastExport(address)).toEqual({ fingerprint: 'first', warnings: [] });
  await redis.del('b');
  expect(await lastExport(address)).toBeUndefined();
});

test('a result past the limit is left out with a warning, and so is its older value', async () => {
  await exportAs('first', { large: '1' });
  const large = `"${'x'.repeat(1021)}"\n`.repeat(MAX_EXPORT_BYTES / 1024 + 1);
  const { warnings } = await exportAs('second', { large, small: '1' });
  expect(warnings).toEqual([expect.stringContaining('result large is not in Redis')]);
  expect(await redis.mget('large', 'small')).toEqual([null, '[1]']);
});

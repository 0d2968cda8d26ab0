import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const EXPORT = /^export (?:async )?(?:function\*?|const|class|interface|type) (\w+)/gm;

test('each exported name has one meaning, so that a search for it finds one thing', () => {
  const exports = globSync('operator/src/**/*.{ts,js}').flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(EXPORT)].map(([, name]) => ({ name, file })),
  );
  expect(exports.length).toBeGreaterThan(500);
  const byName = [...Map.groupBy(exports, ({ name }) => name).values()];
  expect(byName.filter((same) => same.some(({ file }) => file !== same[0].file))).toEqual([]);
});

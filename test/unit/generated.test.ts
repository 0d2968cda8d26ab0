import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { generatedFiles } from '../../scripts/generated/files.ts';

test(
  'the committed CRDs, manifests, plan types and field reference are current',
  { timeout: 300_000 },
  async () => {
    const files = await Array.fromAsync(generatedFiles());
    expect(files.map(({ path }) => path).join()).toContain('crds/pipelines.yaml');
    for (const { path, content } of files) {
      expect.soft(await readFile(path, 'utf8'), `${path} is stale: npm run generate`).toBe(content);
    }
  },
);

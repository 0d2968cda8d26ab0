import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { stemOf } from '../../../operator/src/util/names.ts';

test('any two names, however alike, give valid and different stems', () => {
  const name = fc.stringMatching(/^[a-z0-9]([a-z0-9.-]{0,200}[a-z0-9])?$/, { size: 'large' });
  fc.assert(
    fc.property(name, (prefix) => {
      const stems = [`${prefix}.a`, `${prefix}-a`, `${prefix}-b`].map(stemOf);
      expect(new Set(stems).size).toBe(3);
      for (const stem of stems) expect(`${stem}-datanode`).toMatch(/^[a-z][a-z0-9-]{0,51}$/);
    }),
    { seed: 1 },
  );
});

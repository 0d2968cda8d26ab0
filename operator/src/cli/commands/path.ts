import { join } from 'node:path';
import { checkout } from '../../toolchain/paths.js';
import { EXIT } from '../errors.ts';
import type { Outcome } from '../terminal.ts';

/** A package has the layout of the checkout. */
export const PARTS = { chart: 'charts/stagewatch', studies: 'manifests', schemas: 'schemas' };

export function path(part: keyof typeof PARTS): Outcome {
  const folder = join(checkout, PARTS[part]);
  return { exitCode: EXIT.done, json: { phase: 'Succeeded', folder }, text: () => `${folder}\n` };
}

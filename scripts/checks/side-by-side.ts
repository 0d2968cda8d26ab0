import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { announce } from '../../operator/src/toolchain/messages.js';
import { twoAtATime } from '../lib/two-at-a-time.ts';
import type { Outcome } from './check.ts';

/**
 * Runs `script NAME` for each name, two at a time and in the order given. Each one's output is
 * held until it ends, so that no two reports are mixed.
 */
export async function runSideBySide(script: string, names: string[]): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  await twoAtATime(names, async (name) => {
    outcomes.push(await runPart(script, name));
  });
  return outcomes;
}

function runPart(script: string, name: string): Promise<Outcome> {
  return withScratchFolder(async (scratch) => {
    const file = join(scratch, 'output');
    announce(`Started ${name}; its output so far is in ${file}`);
    const start = performance.now();
    const output = await open(file, 'a');
    const code = await handOver(process.execPath, [script, name], {
      stdio: ['ignore', output.fd, output.fd],
    }).finally(() => output.close());
    process.stdout.write(await readFile(file));
    return { name, passed: code === 0, seconds: (performance.now() - start) / 1000 };
  });
}

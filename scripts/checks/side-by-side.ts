import { open, readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { announce } from '../../operator/src/toolchain/messages.js';
import { interruption } from '../../operator/src/toolchain/interruption.ts';
import type { Outcome } from './check.ts';

/** Vitest takes all cores but one, so more parts than this would only get in each other's way. */
const MOST_AT_ONCE = 2;

/**
 * Runs `script NAME` for each name, two at a time and in the order given. Each one's output is
 * held until it ends, so that no two reports are mixed.
 */
export async function runSideBySide(script: string, names: string[]): Promise<Outcome[]> {
  const waiting = names.values();
  const outcomes: Outcome[] = [];
  const takeTurns = async () => {
    for (const name of waiting) {
      if (!interruption.aborted) outcomes.push(await runPart(script, name));
    }
  };
  const atOnce = Math.min(MOST_AT_ONCE, availableParallelism());
  await Promise.all(Array.from({ length: atOnce }, takeTurns));
  interruption.throwIfAborted();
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

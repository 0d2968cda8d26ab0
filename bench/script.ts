import { join } from 'node:path';
import { withScratchFolder } from '../operator/src/toolchain/cached.js';
import { announce } from '../operator/src/toolchain/messages.js';
import { checkout } from '../operator/src/toolchain/paths.js';
import { capture } from '../operator/src/toolchain/run.ts';
import { localSpark } from '../operator/src/toolchain/spark.ts';

/** Runs a script of baselines/ that times both sides itself, on local Spark. */
export async function printedBy(script: string, size: number, rounds: number): Promise<unknown> {
  const { python, env } = await localSpark();
  const file = join(checkout, 'bench/baselines', script);
  const printed = await withScratchFolder((cwd) =>
    capture([python, file, String(size), String(rounds), cwd], { cwd, env }),
  );
  announce(`Seconds: ${printed}`);
  return JSON.parse(printed);
}

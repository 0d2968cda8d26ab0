/** What it costs to compare every row of a large answer. */
import { join } from 'node:path';
import { z } from 'zod';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { announce } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { ratioLine } from '../line.ts';
import type { Measurement } from '../measurement.ts';

const ROWS = 5_000_000;
const SCRIPT = join(checkout, 'bench/baselines/answer_check.py');

const outputSchema = z.record(
  z.enum(['scan', 'write', 'same', 'noisy', 'wrong']),
  z.array(z.number()),
);

export const check: Measurement = {
  needsCluster: false,
  rounds: 3,
  fetchTools: localSpark,
  async run(rounds) {
    const { python, env } = await localSpark();
    const printed = await withScratchFolder((cwd) =>
      capture([python, SCRIPT, String(ROWS), String(rounds), cwd], { cwd, env }),
    );
    announce(`Seconds: ${printed}`);
    const { scan, write, same, noisy, wrong } = outputSchema.parse(JSON.parse(printed));
    const both = scan.map((seconds, round) => seconds + (write[round] ?? NaN));
    return [
      ratioLine('Checking 5,000,000 rows over their scan and write', same, both, { atMost: 3 }),
      ratioLine('The same with noise in a float of every row', noisy, both, { atMost: 3 }),
      ratioLine('The same with one wrong value, which it shows', wrong, both),
    ];
  },
};

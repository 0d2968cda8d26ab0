/** What it costs to compare every row of a large answer. */
import { z } from 'zod';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { ratioLine } from '../line.ts';
import type { Measurement } from '../measurement.ts';
import { printedBy } from '../script.ts';

const ROWS = 5_000_000;

const outputSchema = z.record(
  z.enum(['scan', 'write', 'same', 'noisy', 'wrong']),
  z.array(z.number()),
);

export const check: Measurement = {
  needsCluster: false,
  rounds: 3,
  fetchTools: localSpark,
  async run(rounds) {
    const printed = await printedBy('answer_check.py', ROWS, rounds);
    const { scan, write, same, noisy, wrong } = outputSchema.parse(printed);
    const both = scan.map((seconds, round) => seconds + (write[round] ?? NaN));
    return [
      ratioLine('Checking 5,000,000 rows over their scan and write', same, both, { atMost: 3 }),
      ratioLine('The same with noise in a float of every row', noisy, both, { atMost: 3 }),
      ratioLine('The same with one wrong value, which it shows', wrong, both),
    ];
  },
};

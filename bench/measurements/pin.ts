/** What it costs to note every file of a large table. */
import { z } from 'zod';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { ratioLine, worstLine } from '../line.ts';
import type { Measurement } from '../measurement.ts';
import { printedBy } from '../script.ts';

const FILES = 100_000;
const outputSchema = z.record(z.enum(['pin', 'spark']), z.array(z.number()));

export const pin: Measurement = {
  needsCluster: false,
  rounds: 2,
  fetchTools: localSpark,
  async run(rounds) {
    const { pin, spark } = outputSchema.parse(await printedBy('pin_files.py', FILES, rounds));
    return [
      ratioLine("Pinning 100,000 files over Spark's own listing of them", pin, spark),
      worstLine('Seconds of that pinning, at worst', pin),
    ];
  },
};

import { z } from 'zod';
import type { Start } from '../cluster/shell.ts';
import { ratioLine } from '../line.ts';
import { interleave, type StackMeasurement } from '../measurement.ts';

const outputSchema = z.object({ seconds: z.number() });

export const start: StackMeasurement = {
  needsCluster: true,
  rounds: 5,
  async runOn({ shell }, rounds) {
    const from = (kind: Start) => async () =>
      (await shell.submit(kind, 'first_task.py', {}, outputSchema)).seconds;
    const { stock, archived } = await interleave(rounds, {
      stock: from('stock'),
      archived: from('archived'),
    });
    return [
      ratioLine('Start to the first task: stock over ours', stock, archived, { atLeast: 1.5 }),
    ];
  },
};

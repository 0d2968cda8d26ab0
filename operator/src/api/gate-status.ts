/** What a run's gate has found. */
import { z } from 'zod';

const gateFindings = z.array(
  z.object({
    cell: z.string().describe("The cell, or the answer's ID."),
    message: z.string().describe('What the gate found.'),
  }),
);

export const gateStatusSchema = z.object({
  outcome: z
    .enum(['passed', 'failed', 'undecided'])
    .optional()
    .describe(
      '`passed` only when every interval lies below the limit, and no answer is unchecked or empty.',
    ),
  passed: z.boolean().describe('Whether the run is shown to be free of regressions.'),
  violations: gateFindings.describe('What made it fail.'),
  undecided: gateFindings
    .optional()
    .describe('The cells that are neither cleared nor shown to be too slow, and why.'),
});

/** Only a stored gate may lack an outcome. */
export const migratedGateSchema = gateStatusSchema
  .required({ outcome: true })
  .extend({ note: z.string().optional().describe('What a pass means, where it means less.') });

export type GateStatus = z.infer<typeof migratedGateSchema>;

/** Brings the results that earlier releases stored into today's form. Today's pass unchanged. */
import { z } from 'zod';
import { fingerprint } from '../util/hash.ts';
import type { RunStatus } from './benchmark-run.ts';
import type { GateStatus } from './gate-status.ts';

type Migrated<Status> = Omit<Status, 'gate'> & { gate?: GateStatus };

/** Release 0.1.0 had the counts of trials in the spec alone. */
const countsSchema = z.object({ warmups: z.number(), repetitions: z.number() }).partial().catch({});

/** Release 0.1.0 did not ask that a slowdown be ruled out, so its pass says less than today's. */
const WEAKER_PASS = 'No slowdown past the limit is significant, once corrected over the whole run.';

export function migrateRun<Status extends RunStatus>(
  status: Status,
  spec: unknown,
): Migrated<Status> {
  const counts = countsSchema.parse(spec);
  const cells = status.cells?.map((cell) =>
    cell.outcome === 'Measured' && !cell.repetitions ? { ...cell, ...counts } : cell,
  );
  // For command lines on one machine, which have no datasets, 0.2.0 left the fingerprint empty.
  const environment = status.environment && {
    ...status.environment,
    dataFingerprint: status.environment.dataFingerprint || fingerprint([]),
  };
  return { ...status, cells, environment, gate: status.gate && migrateGate(status.gate) };
}

function migrateGate({ outcome, ...gate }: NonNullable<RunStatus['gate']>): GateStatus {
  if (outcome) return { outcome, ...gate };
  if (gate.passed) return { outcome: 'passed', ...gate, note: WEAKER_PASS };
  return { outcome: 'failed', ...gate };
}

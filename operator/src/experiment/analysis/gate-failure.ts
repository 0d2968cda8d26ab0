import type { GateStatus } from '../../api/gate-status.ts';
import type { Failure } from '../../api/status.ts';

const LINES_SHOWN = 10;

/** Why the gate fails its run, if it does. An undecided one does only when it is strict. */
export function gateFailure(
  { violations, undecided = [] }: GateStatus,
  strict = false,
): Failure | undefined {
  const [reason, found] =
    violations.length > 0 ? ['Regression', violations] : ['Undecided', strict ? undecided : []];
  if (found.length === 0) return undefined;
  const lines = found.slice(0, LINES_SHOWN).map(({ cell, message }) => `${cell}: ${message}`);
  return { stage: 'gate', cell: found[0]?.cell, reason, message: lines.join('\n') };
}

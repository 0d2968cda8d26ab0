/** How a run ended, in the words that all formats share. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { GateStatus } from '../api/measurements.ts';
import type { Failure } from '../api/status.ts';
import { WHOLE_RUN } from '../experiment/analysis/gate.ts';
import { isOver } from './record.ts';

/** Empty for a run that is over. */
export function progressNotes(status: RunStatus): string[] {
  if (isOver(status)) return [];
  const notes = [status.progress?.summary, status.waiting?.message];
  return [
    ...notes.filter((note) => note !== undefined),
    'Comparisons follow once all forks have run.',
  ];
}

/** A gate that failed speaks for itself. */
export function failureBesidesGate({ failure, gate }: RunStatus): Failure | undefined {
  return failure?.stage === 'gate' && gate?.passed === false ? undefined : failure;
}

export function failureTitle({ stage, cell }: Failure): string {
  return `Failed in ${stage}${cell ? ` at ${cell}` : ''}`;
}

export function gateTitle({ passed }: GateStatus): string {
  return passed ? 'Gate: passed' : 'Gate: failed';
}

export function gateNotes({ passed, violations }: GateStatus): string[] {
  return passed
    ? ['No slowdown past the limit is significant, once corrected over the whole run.']
    : violations.map(({ cell, message }) => (cell === WHOLE_RUN ? message : `${cell}: ${message}`));
}

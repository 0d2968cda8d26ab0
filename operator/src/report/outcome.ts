/** How a run ended, in the words that all formats share. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { GateStatus } from '../api/gate-status.ts';
import type { Failure } from '../api/status.ts';
import { WHOLE_RUN } from '../experiment/analysis/gate.ts';
import { countForks } from './measuring.ts';
import { isOver } from './record.ts';

/** Says that the figures are not those of a whole run. Empty where they are. */
export function progressNotes(status: RunStatus): string[] {
  const { stopped, progress, waiting, comparisons = [], forks = [] } = status;
  if (stopped === 'Interrupted')
    return [`The run was cut short. This is what it had measured in ${countForks(forks)}.`];
  if (isOver(status)) return [];
  return [
    ...[progress?.summary, waiting?.message].filter((note) => note !== undefined),
    comparisons.length > 0
      ? 'The figures are those of the rounds so far, and may still change.'
      : 'Comparisons follow once a round of forks has run.',
  ];
}

export function progressTitle({ stopped, phase = 'Pending' }: RunStatus): string {
  return stopped === 'Interrupted' ? 'Cut short' : phase;
}

/** A gate that failed the run speaks for itself. */
export function failureBesidesGate({ failure, gate }: RunStatus): Failure | undefined {
  return failure?.stage === 'gate' && gate?.passed === false ? undefined : failure;
}

export function gateNote({ cell, message }: GateStatus['violations'][number]): string {
  return cell === WHOLE_RUN ? message : `${cell}: ${message}`;
}

export function gateNotes({ outcome, note, violations, undecided = [] }: GateStatus): string[] {
  switch (outcome) {
    case 'passed':
      return [note ?? 'Every interval rules out a slowdown past the limit.'];
    case 'undecided':
      return ['A regression is neither shown nor ruled out.', ...undecided.map(gateNote)];
    case 'failed':
      return [
        ...violations.map(gateNote),
        ...undecided.map((each) => `Undecided: ${gateNote(each)}`),
      ];
  }
}

/** The parts of a report that a Pipeline and a BenchmarkRun have in common. */
import type { Failure, StageStatus, Warning } from '../api/status.ts';
import { grid } from './grid.ts';
import { formatCount } from '../util/numbers.ts';
import { failureTitle } from './outcome.ts';
import { paragraph, type Section } from './page.ts';

/** Formats a figure that may be absent. */
export function optional(value: number | undefined, format: (value: number) => string) {
  return value === undefined ? undefined : format(value);
}

export function failureSection(failure: Failure | undefined): Section {
  if (!failure) return { title: 'Failure', lines: [] };
  const { reason, message, logTail } = failure;
  return {
    title: failureTitle(failure),
    lines: [
      ...paragraph(`${reason}: ${message}`, 'red'),
      ...(logTail ? paragraph(logTail.trimEnd(), 'dim') : []),
    ],
  };
}

export const STATES = {
  Pending: 'not run',
  Running: 'running',
  Succeeded: 'ran',
  Skipped: 'skipped (up to date)',
  Failed: 'failed',
};

/** Kubernetes times a Job to the second. */
function wholeSeconds(seconds: number): string {
  return `${formatCount(Math.round(seconds))} s`;
}

export function stagesSection(stages: StageStatus[] = []): Section {
  const lines = grid<StageStatus>(
    [
      { title: 'stage', value: ({ name }) => name },
      { title: 'state', value: ({ state }) => STATES[state] },
      { title: 'time', numeric: true, value: ({ seconds }) => optional(seconds, wholeSeconds) },
      { title: 'rows', numeric: true, value: ({ rows }) => optional(rows, formatCount) },
    ],
    stages,
  );
  return { title: 'Stages', lines };
}

export function warningsSection(warnings: Warning[] = []): Section {
  const lines = warnings.flatMap(({ reason, message, cells = [] }) => [
    ...paragraph(`${reason}: ${message}`, 'yellow'),
    ...cells.flatMap((id) => paragraph(id, 'dim', 2)),
  ]);
  return { title: 'Warnings', lines };
}

import type { Mismatch } from '../../api/measurements.ts';
import type { Failure } from '../../api/status.ts';
import type { Experiment } from '../design/cell.ts';
import { firstLine } from '../../util/text.ts';
import { abridgedText, textAllowance } from './abridge.ts';
import type { FinishedFork } from './samples.ts';

const SUMMARY_LENGTH = 300;
const MOST_SUMMARIES = 10;

/** In the order of the matrix, each with its whole message. */
export function mismatchesOf({ cells }: Experiment, forks: FinishedFork[]): Mismatch[] {
  const byCell = Map.groupBy(
    forks.flatMap(({ result }) => result.mismatches ?? []),
    ({ cell }) => cell,
  );
  return cells.flatMap(({ id, query }) =>
    (byCell.get(id) ?? []).map((mismatch) => ({ query: query.name, ...mismatch })),
  );
}

export function abridgedMismatches(mismatches: Mismatch[]): Mismatch[] {
  const allowance = textAllowance(mismatches.length);
  return mismatches.map((each) => ({ ...each, message: abridgedText(each.message, allowance) }));
}

/** The first in full, and a line for each other. */
export function mismatchFailure([first, ...others]: Mismatch[]): Failure | undefined {
  if (!first) return undefined;
  const lines = others
    .slice(0, MOST_SUMMARIES)
    .map(({ message }) => abridgedText(firstLine(message), SUMMARY_LENGTH));
  if (others.length > lines.length)
    lines.push(`${others.length - lines.length} more are in the run's mismatches.`);
  return {
    stage: 'verify',
    reason: first.cell === first.referenceCell ? 'AnswerChanges' : 'AnswerMismatch',
    cell: first.cell,
    message: [first.message, ...lines].join('\n'),
  };
}

import type { RunStatus } from '../../api/benchmark-run.ts';
import type { CellStatus, Comparison, GateStatus } from '../../api/measurements.ts';
import type { Warning } from '../../api/status.ts';
import type { Experiment } from '../design/cell.ts';
import { changedAnswers } from './answers.ts';
import { warnOfCells } from './cell-warning.ts';
import { judgeByQuestion } from './comparisons.ts';
import { rounded } from './figures.ts';
import { otherHardware } from './hardware.ts';
import { isMeasured, type Pair, pairsOnAxis, pairsWithBaseline } from './pairs.ts';
import { judgeTogether, MIN_FORKS_FOR_VERDICT } from './verdicts.ts';

type Violation = GateStatus['violations'][number];

/** Stands for the cell in a violation that concerns the whole run. */
export const WHOLE_RUN = '*';

function slowdownPercent(ratio: number): number {
  return rounded((ratio - 1) * 100);
}

function slowdowns(comparisons: Comparison[], limit: number, against: string): Violation[] {
  const percent = (ratio: number) => `${String(rounded(slowdownPercent(ratio), 3))}%`;
  return comparisons
    .filter(({ verdict, ratio }) => verdict === 'slower' && slowdownPercent(ratio) > limit)
    .map(({ cell, ratio, low = ratio, high = ratio }) => ({
      cell,
      message:
        `${percent(ratio)} slower than ${against} (${percent(low)} to ${percent(high)}); ` +
        `the limit is ${String(limit)}%.`,
    }));
}

const MISHAPS = { TimedOut: 'Timed out', Failed: 'Failed', NotRun: 'Has no timings' };

function lostCells(pairs: Pair[], against: string): Violation[] {
  return pairs.flatMap(({ cell, reference }) => {
    if (isMeasured(cell) || !isMeasured(reference) || cell.outcome === 'NotApplicable') return [];
    const mishap =
      cell.outcome === 'TimedOut' || cell.outcome === 'Failed' ? cell.outcome : 'NotRun';
    return [{ cell: cell.id, message: `${MISHAPS[mishap]}, while ${against} was measured.` }];
  });
}

/** A gate that cannot fail must not pass. */
function lackOfEvidence(comparisons: Comparison[], against: string): Violation[] {
  if (comparisons.length === 0) {
    const message = `Nothing to compare: no measured cell has a measured counterpart in ${against}.`;
    return [{ cell: WHOLE_RUN, message }];
  }
  if (comparisons.every(({ verdict }) => verdict)) return [];
  const message = `Too few forks to judge: each side needs ${String(MIN_FORKS_FOR_VERDICT)}.`;
  return [{ cell: WHOLE_RUN, message }];
}

/** Any one alarm fails the run, so all of its pairs are corrected as one family. */
function timingViolations(pairs: Pair[], limit: number, against: string): Violation[] {
  const comparisons = judgeTogether(pairs);
  return [
    ...slowdowns(comparisons, limit, against),
    ...lostCells(pairs, against),
    ...lackOfEvidence(comparisons, against),
  ];
}

function statusOf(violations: Violation[]): GateStatus {
  return { passed: violations.length === 0, violations };
}

/** Holds every other value of one axis against its first. */
export function gateOnAxis(
  experiment: Experiment,
  cells: CellStatus[],
  gate: { axis: string; maxSlowdownPercent: number },
): GateStatus {
  const axis = experiment.axes.find(({ name }) => name === gate.axis);
  if (!axis) {
    const message = `Nothing to compare: the matrix has no axis ${gate.axis}.`;
    return statusOf([{ cell: WHOLE_RUN, message }]);
  }
  const pairs = pairsOnAxis(experiment, cells, axis);
  const against = `${axis.name}=${axis.values[0] ?? ''}`;
  return statusOf(timingViolations(pairs, gate.maxSlowdownPercent, against));
}

function unmatchedCells(cells: CellStatus[], baseline: CellStatus[]): Warning[] {
  const known = new Set(baseline.filter(isMeasured).map(({ id }) => id));
  // A cell that was tried and timed out or failed is a violation instead.
  const attempted = new Set(
    cells.filter(({ outcome }) => outcome !== 'NotApplicable').map(({ id }) => id),
  );
  return [
    ...warnOfCells(
      'NotInBaseline',
      cells.filter((cell) => isMeasured(cell) && !known.has(cell.id)),
      (counted) => `The baseline has no timings for ${counted}, which the gate did not judge.`,
    ),
    ...warnOfCells(
      'OnlyInBaseline',
      baseline.filter((cell) => isMeasured(cell) && !attempted.has(cell.id)),
      (counted) => `This run left out ${counted} of the baseline, which the gate did not judge.`,
    ),
  ];
}

/** Holds each cell and answer against the same one in an earlier run on the same data. */
export function gateOnBaseline(
  current: RunStatus,
  baseline: RunStatus,
  options: { maxSlowdownPercent: number; relativeTolerance: number },
): { gate: GateStatus; comparisons: Comparison[]; warnings: Warning[] } {
  const [cells, earlier] = [current.cells ?? [], baseline.cells ?? []];
  const pairs = pairsWithBaseline(cells, earlier);
  return {
    gate: statusOf([
      ...changedAnswers(current.answers ?? [], baseline.answers ?? [], options.relativeTolerance),
      ...timingViolations(pairs, options.maxSlowdownPercent, 'the baseline'),
    ]),
    comparisons: judgeByQuestion(pairs),
    warnings: [
      ...otherHardware(current.environment, baseline.environment),
      ...unmatchedCells(cells, earlier),
    ],
  };
}

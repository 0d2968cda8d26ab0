import { MIN_FORKS, type RunStatus } from '../../api/benchmark-run.ts';
import type { GateStatus } from '../../api/gate-status.ts';
import type { CellStatus, Comparison } from '../../api/measurements.ts';
import type { Warning } from '../../api/status.ts';
import type { Experiment } from '../design/cell.ts';
import { changedAnswers, unmatchedHashes } from './answers.ts';
import { warnOfCells } from './cell-warning.ts';
import { describeChange, describeLimit, type Metric } from './change.ts';
import { judgeByQuestion } from './comparisons.ts';
import { type Contrast, pairedContrasts, unpairedContrasts } from './contrasts.ts';
import { rounded } from './figures.ts';
import { otherHardware } from './hardware.ts';
import { isMeasured, type Pair, pairsOnAxis, pairsWithBaseline } from './pairs.ts';
import type { RoundSamples } from './samples.ts';
import { uncheckedPairs, withholdWinners } from './unchecked.ts';
import { judgeTogether, type Scrutiny } from './verdicts.ts';

type Violation = GateStatus['violations'][number];

/** Stands for the cell in a violation that concerns the whole run. */
export const WHOLE_RUN = '*';

/**
 * A run with this many times another's trials had a warmer JVM, so their times are not comparable.
 */
export const UNLIKE_TRIALS = 1.5;

export interface GateFindings {
  gate: GateStatus;
  /** Those whose interval spans the limit, which more forks could change. */
  open: Comparison[];
}

interface Limit {
  percent: number;
  /** What the cells are held against, in words. */
  against: string;
  metric?: Metric;
}

function slowdownPercent(ratio: number): number {
  return rounded((ratio - 1) * 100);
}

function describe(comparison: Comparison, { percent, against, metric }: Limit): Violation {
  const change = describeChange(comparison, { than: against, metric });
  return {
    cell: comparison.cell,
    message: `${change}; the limit is ${describeLimit(percent, metric)}.`,
  };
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

/** A gate fails when it has too little to judge, since a pass would then prove nothing. */
function lackOfEvidence(comparisons: Comparison[], against: string): Violation[] {
  if (comparisons.length === 0) {
    const message = `Nothing to compare: no measured cell has a measured counterpart in ${against}.`;
    return [{ cell: WHOLE_RUN, message }];
  }
  if (comparisons.every(({ verdict }) => verdict)) return [];
  const message = `Too few forks to judge: each side needs ${MIN_FORKS}.`;
  return [{ cell: WHOLE_RUN, message }];
}

/** Any one alarm fails the run, so all of its pairs are corrected as one family. */
function holdTo(
  limit: Limit,
  pairs: Pair[],
  contrasts: Contrast[],
  scrutiny: Scrutiny,
): GateFindings {
  const comparisons = judgeTogether(contrasts, scrutiny).map(({ comparison }) => comparison);
  const isPast = (ratio = Infinity) => slowdownPercent(ratio) > limit.percent;
  const notCleared = comparisons.filter(({ high }) => isPast(high));
  const slower = notCleared.filter(({ verdict, ratio }) => verdict === 'slower' && isPast(ratio));
  const violations = [
    ...slower.map((comparison) => describe(comparison, limit)),
    ...lostCells(pairs, limit.against),
    ...lackOfEvidence(comparisons, limit.against),
  ];
  const undecided = notCleared.filter((comparison) => !slower.includes(comparison));
  const doubts = [
    ...uncheckedPairs(contrasts, limit.against),
    ...undecided.map((comparison) => describe(comparison, limit)),
  ];
  const open = [...undecided, ...slower.filter(({ low }) => !isPast(low))];
  return { gate: statusOf(violations, doubts), open };
}

function statusOf(violations: Violation[], undecided: Violation[] = []): GateStatus {
  const unlessFailed = undecided.length > 0 ? 'undecided' : 'passed';
  const outcome = violations.length > 0 ? 'failed' : unlessFailed;
  return {
    outcome,
    passed: outcome === 'passed',
    violations,
    ...(undecided.length > 0 && { undecided }),
  };
}

/** Holds every other value of one axis against its first. */
export function gateOnAxis(
  experiment: Experiment,
  { cells, samples }: { cells: CellStatus[]; samples: Map<string, RoundSamples[]> },
  gate: { axis: string; maxSlowdownPercent: number; metric?: Metric },
  scrutiny: Scrutiny,
): GateFindings {
  const axis = experiment.axes.find(({ name }) => name === gate.axis);
  if (!axis) {
    const message = `Nothing to compare: the matrix has no axis ${gate.axis}.`;
    return { gate: statusOf([{ cell: WHOLE_RUN, message }]), open: [] };
  }
  const pairs = pairsOnAxis(experiment, cells, axis);
  const limit = {
    percent: gate.maxSlowdownPercent,
    metric: gate.metric,
    against: `${axis.name}=${axis.values[0] ?? ''}`,
  };
  return holdTo(limit, pairs, pairedContrasts(pairs, samples), scrutiny);
}

/** A JVM gets faster with every trial, so more of them can hide a slowdown. */
function warmerThanBaseline(pairs: Pair[]): Violation[] {
  const trialsOf = ({ warmups = NaN, repetitions = NaN }: CellStatus) => warmups + repetitions;
  return pairs
    .filter(({ cell, reference }) => trialsOf(cell) > UNLIKE_TRIALS * trialsOf(reference))
    .map(({ cell, reference }) => ({
      cell: cell.id,
      message:
        `It ran ${trialsOf(cell)} trials in each fork and the baseline ran ${trialsOf(reference)}, so its JVM was warmer, ` +
        'which can hide a slowdown. Give both runs the same `warmups` and `repetitions`.',
    }));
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
  scrutiny: Scrutiny,
): GateFindings & { comparisons: Comparison[]; warnings: Warning[] } {
  const [cells, earlier] = [current.cells ?? [], baseline.cells ?? []];
  const pairs = pairsWithBaseline(cells, earlier);
  const contrasts = unpairedContrasts(pairs);
  const limit = { percent: options.maxSlowdownPercent, against: 'the baseline' };
  const { gate, open } = holdTo(limit, pairs, contrasts, scrutiny);
  const [answers, earlierAnswers] = [current.answers ?? [], baseline.answers ?? []];
  const changes = changedAnswers(answers, earlierAnswers, options.relativeTolerance);
  const doubts = [...(gate.undecided ?? []), ...warmerThanBaseline(pairs), ...changes.undecided];
  const comparisons = judgeByQuestion(contrasts, scrutiny).map(({ comparison }) => comparison);
  return {
    gate: statusOf([...changes.changed, ...gate.violations], doubts),
    open,
    comparisons: withholdWinners(comparisons, cells, earlier),
    warnings: [
      ...otherHardware(current.environment, baseline.environment),
      ...unmatchedCells(cells, earlier),
      ...unmatchedHashes(answers, earlierAnswers),
    ],
  };
}

/** What the samples say of a run's questions and its gate, and what they leave open. */
import type { RunSpec, RunStatus } from '../../api/benchmark-run.ts';
import type { GateStatus } from '../../api/gate-status.ts';
import type { CellStatus, Comparison } from '../../api/measurements.ts';
import type { Warning } from '../../api/status.ts';
import type { Design } from '../design/cell.ts';
import { logsOf } from '../stats/descriptive.ts';
import { meanOf } from '../stats/estimate.ts';
import { isPrecise } from '../stats/looks.ts';
import { compareCells } from './comparisons.ts';
import { inCost } from './cost.ts';
import { gateOnAxis, gateOnBaseline } from './gate.ts';
import { isMeasured } from './pairs.ts';
import { type FinishedFork, samplesByCell } from './samples.ts';
import { withholdWinners } from './unchecked.ts';
import { marginFor, type Scrutiny } from './verdicts.ts';

export type Question = Pick<Comparison, 'cell' | 'referenceCell' | 'ratio' | 'forksNeeded'>;

export interface Verdicts {
  comparisons: Comparison[];
  gate?: GateStatus;
  warnings: Warning[];
  /** What more forks could still settle. */
  open: Question[];
}

/** `isOver` says that there will be no more rounds, for a reason other than what these showed. */
export function judge(
  { spec, experiment, snapshot }: Design,
  summary: RunStatus,
  forks: FinishedFork[],
  isOver = false,
): Verdicts {
  const { gate, baseline, verify } = spec;
  const scrutiny = scrutinyOf(spec, isOver ? forks.at(-1)?.round : undefined);
  const measured = { cells: summary.cells ?? [], samples: samplesByCell(forks) };
  const judgements = compareCells(experiment, measured, scrutiny);
  const against =
    baseline &&
    snapshot.baseline &&
    gateOnBaseline(summary, snapshot.baseline, { ...baseline, ...verify }, scrutiny);
  const held =
    gate?.metric === 'cost'
      ? { ...measured, samples: samplesByCell(inCost({ spec, experiment }, forks)) }
      : measured;
  const gated = gate ? gateOnAxis(experiment, held, gate, scrutiny) : against;
  const { comparisons: withBaseline, warnings } = against ?? { comparisons: [], warnings: [] };
  const own = judgements.map(({ comparison }) => comparison);
  const comparisons = [...withholdWinners(own, measured.cells), ...withBaseline];
  const unsettled = judgements.flatMap(({ comparison, settled }) => (settled ? [] : comparison));
  return {
    comparisons,
    gate: gated?.gate,
    warnings,
    open:
      comparisons.length > 0
        ? [...unsettled, ...(gated?.open ?? [])]
        : impreciseTimes(measured.cells, marginFor(scrutiny)),
  };
}

function scrutinyOf(
  { precisionPercent, forks, gate, baseline }: RunSpec,
  lastRound?: number,
): Scrutiny {
  const gated = (gate ?? baseline) !== undefined;
  return { precisionPercent, sequential: forks === undefined, gated, lastRound };
}

/** With nothing to compare, the question is how long each cell takes. */
function impreciseTimes(cells: CellStatus[], margin: number): Question[] {
  return cells
    .filter(isMeasured)
    .filter(({ forkSeconds }) => !isPrecise(meanOf(logsOf(forkSeconds)), margin))
    .map(({ id }) => ({ cell: id, referenceCell: id, ratio: 1 }));
}

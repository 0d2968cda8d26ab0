/** Which cell of each query to use. A cell is ruled out only by evidence that another is faster. */
import { MIN_FORKS, type RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus, Comparison, ResultDigest } from '../api/measurements.ts';
import { BASELINE_AXIS, OVERALL_AXIS } from '../experiment/analysis/pairs.ts';
import { answerDoubtOf } from '../experiment/analysis/unchecked.ts';
import { PARAMS_PREFIX } from '../experiment/design/axes.ts';
import { answerIdOf } from '../experiment/design/matrix.ts';
import { hasWinner } from './answer.ts';
import { cellLabel, valueLabel, varyingAxes } from './labels.ts';
import { isOver } from './record.ts';

export interface Rank {
  cell: CellStatus;
  /** Its values of the axes that vary. */
  values: string[];
  /** "sql + parquet". */
  name: string;
  isReference: boolean;
  /** Its comparison with the reference. */
  comparison?: Comparison;
}

/** The cells of one query that give the same answer. */
export interface Ranking {
  /** The query, and its parameters where they vary. */
  question: string;
  /** Fastest first, and then those that timed out or failed. */
  ranks: Rank[];
  /** The measured cells whose answers were checked, and have rows. Only these can win. */
  eligible: Rank[];
  /** Those of them that no other is shown to beat. */
  best: Rank[];
  /** Every comparison between two of its cells. */
  comparisons: Comparison[];
  /** The results or outputs that were compared. */
  outputs: ResultDigest[];
}

const isTimed = ({ outcome }: CellStatus) => outcome === 'Measured';

function hasEnoughForks({ forkSeconds = [] }: CellStatus): boolean {
  return forkSeconds.length >= MIN_FORKS;
}

function isBelow({ high }: { high?: number }, { low }: { low?: number }): boolean {
  return high !== undefined && low !== undefined && high < low;
}

/** Says whether one cell is shown to be faster than another, by the most direct evidence there is. */
function judgeOf(comparisons: Comparison[], isFinal: boolean) {
  const byCell = Map.groupBy(comparisons, ({ cell }) => cell);
  const between = (a: Rank, b: Rank) =>
    (byCell.get(a.cell.id) ?? []).filter(({ referenceCell }) => referenceCell === b.cell.id);
  return (a: Rank, b: Rank): boolean => {
    // The ranking's own comparison comes first, so that the advice agrees with its row.
    if (b.isReference && a.comparison) return a.comparison.verdict === 'faster';
    if (a.isReference && b.comparison) return b.comparison.verdict === 'slower';
    const [forth, back] = [between(a, b)[0], between(b, a)[0]];
    if (forth) return forth.verdict === 'faster';
    if (back) return back.verdict === 'slower';
    if (a.comparison && b.comparison)
      return [a.comparison, b.comparison].some(hasWinner) && isBelow(a.comparison, b.comparison);
    // No comparison links the two, as when the reference timed out, so their own intervals decide.
    return isFinal && [a.cell, b.cell].every(hasEnoughForks) && isBelow(a.cell, b.cell);
  };
}

function ranksOf(cells: CellStatus[], comparisons: Comparison[]): Rank[] {
  const axes = varyingAxes(cells);
  // Cells come in the matrix's order, which puts references first.
  const references = new Set(comparisons.map(({ referenceCell }) => referenceCell));
  const reference = cells.find(({ id }) => references.has(id));
  const ranks = cells.map((cell): Rank => {
    const own = comparisons.filter(
      (each) => each.cell === cell.id && each.referenceCell === reference?.id,
    );
    const values = axes.map((axis) => valueLabel(cell, axis));
    return {
      cell,
      values,
      name: values.join(' + '),
      isReference: cell === reference,
      comparison: own.find(({ axis }) => axes.length > 1 === (axis === OVERALL_AXIS)) ?? own[0],
    };
  });
  // Cells may have run in different forks, so the paired ratio is the better guide.
  const key = ({ cell, comparison }: Rank) =>
    comparison?.ratio ?? (cell.seconds ?? 0) / (reference?.seconds ?? 1);
  return [
    ...ranks.filter(({ cell }) => isTimed(cell)).sort((a, b) => key(a) - key(b)),
    ...ranks.filter(({ cell }) => !isTimed(cell)),
  ];
}

/** Every answer was held against that of `first`, so a doubt about that one falls on all. */
function eligibleOf(ranks: Rank[], first: CellStatus): Rank[] {
  const timed = ranks.filter(({ cell }) => isTimed(cell));
  const checked = timed.filter(({ cell }) => !answerDoubtOf(cell));
  const hasLostRivals = checked.length === 1 && timed.length > 1;
  return answerDoubtOf(first) || hasLostRivals ? [] : checked;
}

export function rankingsOf(status: RunStatus): Ranking[] {
  const { cells = [], comparisons: all = [], answers = [] } = status;
  const params = varyingAxes(cells).filter((name) => name.startsWith(PARAMS_PREFIX));
  const tried = cells.filter(({ outcome }) => outcome && outcome !== 'NotApplicable');
  const groups = Map.groupBy(tried, ({ query, axes }) =>
    JSON.stringify([query, ...params.map((name) => axes[name])]),
  );
  return [...groups.values()].flatMap((group) => {
    const first = group.find(isTimed);
    if (!first || group.length < 2) return [];
    const ids = new Set(group.map(({ id }) => id));
    const comparisons = all.filter(
      ({ axis, cell, referenceCell }) =>
        axis !== BASELINE_AXIS && ids.has(cell) && ids.has(referenceCell),
    );
    const ranks = ranksOf(group, comparisons);
    const eligible = eligibleOf(ranks, first);
    const beats = judgeOf(comparisons, isOver(status) && status.stopped !== 'Interrupted');
    const unbeaten = eligible.filter((b) => !eligible.some((a) => a !== b && beats(a, b)));
    const best = unbeaten.length > 0 ? unbeaten : eligible;
    const answerId = answerIdOf(first.query, first.axes);
    const outputs = answers.find(({ id }) => id === answerId)?.results ?? [];
    return { question: cellLabel(first, params), ranks, eligible, best, comparisons, outputs };
  });
}

/** A cell that skips its work is fast too, so only one whose answer was checked can win. */
import type { GateStatus } from '../../api/gate-status.ts';
import type { CellStatus, Comparison } from '../../api/measurements.ts';
import type { Pair } from './pairs.ts';

export type AnswerDoubt = NonNullable<Comparison['withheld']>;

/** Why agreeing with the others proves too little of a cell's answer, if it does. */
export function answerDoubtOf({ unchecked, rows }: CellStatus): AnswerDoubt | undefined {
  if (unchecked !== undefined) return 'unchecked';
  return rows === 0 ? 'empty' : undefined;
}

/** A comparison with such a cell keeps its figures, but has no winner. */
export function withholdWinners(
  comparisons: Comparison[],
  cells: CellStatus[],
  references = cells,
): Comparison[] {
  const doubtsOf = (side: CellStatus[]) =>
    new Map(side.map((cell) => [cell.id, answerDoubtOf(cell)]));
  const [ofCells, ofReferences] = [doubtsOf(cells), doubtsOf(references)];
  return comparisons.map((comparison) => {
    const { verdict, ...figures } = comparison;
    const withheld = ofCells.get(figures.cell) ?? ofReferences.get(figures.referenceCell);
    const isWon = verdict === 'faster' || verdict === 'slower';
    return withheld && isWon ? { ...figures, withheld } : comparison;
  });
}

/** What keeps a gate from passing, whatever the times are. */
export function uncheckedPairs(pairs: Pair[], against: string): GateStatus['violations'] {
  return pairs.flatMap(({ cell, reference }) => {
    const doubted = [cell, reference].find(answerDoubtOf);
    if (!doubted) return [];
    const whose = doubted === cell ? 'Its answer' : `The answer of ${against}`;
    const state = doubted.unchecked ? `unchecked (${doubted.unchecked})` : 'empty';
    return [{ cell: cell.id, message: `${whose} is ${state}, so a wrong one could pass.` }];
  });
}

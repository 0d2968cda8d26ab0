import type { Warning } from '../../api/status.ts';

const CELLS_NAMED = 5;

/** One warning for all the cells concerned, or none. `message` is given "1 cell" or "n cells". */
export function warnOfCells(
  reason: string,
  cells: readonly { id: string }[],
  message: (counted: string) => string,
): Warning[] {
  if (cells.length === 0) return [];
  const counted = cells.length === 1 ? '1 cell' : `${cells.length} cells`;
  const named = cells.slice(0, CELLS_NAMED).map(({ id }) => id);
  return [{ reason, message: message(counted), cells: named }];
}

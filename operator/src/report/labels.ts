import type { CellStatus } from '../api/measurements.ts';
import type { TableColumn } from './blocks.ts';
import { SIDES_AXIS } from './sides.ts';

export function allAxes(cells: CellStatus[]): string[] {
  return [...new Set(cells.flatMap(({ axes }) => Object.keys(axes)))];
}

/** The axes that tell a run's cells apart. */
export function varyingAxes(cells: CellStatus[]): string[] {
  return allAxes(cells).filter((name) => new Set(cells.map(({ axes }) => axes[name])).size > 1);
}

function pairLabel(axis: string, value: string): string {
  return axis === SIDES_AXIS ? value : `${axis}=${value}`;
}

/** "api=sql, format=avro". */
export function axesLabel({ axes }: CellStatus, shown: string[]): string {
  return shown
    .flatMap((name) => (axes[name] === undefined ? [] : pairLabel(name, axes[name])))
    .join(', ');
}

/** "query1, format=avro". */
export function cellLabel(cell: CellStatus, shown: string[]): string {
  return [cell.query, axesLabel(cell, shown)].filter(Boolean).join(', ');
}

export function cellColumn(cells: CellStatus[]): TableColumn<CellStatus> {
  const axes = varyingAxes(cells);
  return { title: 'cell', wraps: true, value: (cell) => cellLabel(cell, axes) };
}

/** Axes whose values are names that make sense alone, unlike "2" or "none". */
const SELF_EXPLAINING = new Set([
  'api',
  'format',
  'variant',
  'code',
  'setup',
  'settings',
  'layout',
]);

/** "sql", but "workers=2". */
export function valueLabel({ axes }: CellStatus, axis: string): string {
  const value = axes[axis] ?? '';
  return SELF_EXPLAINING.has(axis) ? value : pairLabel(axis, value);
}

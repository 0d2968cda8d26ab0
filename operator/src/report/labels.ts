import type { CellStatus } from '../api/measurements.ts';

/** The axes that tell a run's cells apart. */
export function varyingAxes(cells: CellStatus[]): string[] {
  const names = new Set(cells.flatMap(({ axes }) => Object.keys(axes)));
  return [...names].filter((name) => new Set(cells.map(({ axes }) => axes[name])).size > 1);
}

/** "query1, format=avro". */
export function cellLabel({ query, axes }: CellStatus, shown: string[]): string {
  const values = shown.flatMap((name) => (axes[name] === undefined ? [] : `${name}=${axes[name]}`));
  return [query, ...values].join(', ');
}

/** Axes whose values are names that make sense alone, unlike "2" or "none". */
const SELF_EXPLAINING = new Set(['api', 'format', 'variant', 'code', 'setup', 'layout']);

/** "sql", but "workers=2". */
export function valueLabel({ axes }: CellStatus, axis: string): string {
  const value = axes[axis] ?? '';
  return SELF_EXPLAINING.has(axis) ? value : `${axis}=${value}`;
}

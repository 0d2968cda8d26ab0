import type { Comparison } from '../api/measurements.ts';
import { describeChange } from '../experiment/analysis/change.ts';
import { BASELINE_AXIS } from '../experiment/analysis/pairs.ts';
import { comparisonOutcomeOf } from './answer.ts';
import { truncated } from './text.ts';

const LONGEST_NAME = 20;

/** The end of a line of progress. */
export function timeLeft(seconds: number | undefined): string {
  if (seconds === undefined) return '';
  return `, about ${seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}

/**
 * The values in a cell's ID that the other's lacks. A number means little without its axis, and
 * the terminal needs the axis of `reference` and `candidate` to give them their names.
 */
function nameBeside(id: string, other: string): string {
  const shared = new Set(other.split('/'));
  return id
    .split('/')
    .filter((part) => !shared.has(part))
    .map((part) => part.replace(/^[^=.]+=(?!\d|(reference|candidate)$)/, ''))
    .map((name) => truncated(name, LONGEST_NAME))
    .join(',');
}

/**
 * Gives "new 1.92x faster than old (1.72 to 2.1), 2 open". It shows the open comparison with the widest interval,
 * which is what the run is waiting for.
 */
export function runningEstimate(comparisons: Comparison[]): string {
  const open = comparisons.filter((each) => comparisonOutcomeOf(each) === 'open');
  const width = ({ low = 1, high = 1 }: Comparison) => high / low;
  const shown = open.toSorted((a, b) => width(b) - width(a))[0] ?? comparisons[0];
  if (!shown) return '';
  const { cell, referenceCell, axis } = shown;
  const [subject, than] =
    axis === BASELINE_AXIS
      ? ['this run', 'the baseline']
      : [nameBeside(cell, referenceCell), nameBeside(referenceCell, cell)];
  const state = open.length > 0 ? `${open.length} open` : 'settled';
  return `${subject} ${describeChange(shown, { than })}, ${state}`;
}

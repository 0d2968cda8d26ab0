import { MAX_FORKS, type RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus, Comparison } from '../api/measurements.ts';
import { BASELINE_AXIS } from '../analysis/pairs.ts';
import { MIN_FORKS_FOR_VERDICT } from '../analysis/verdicts.ts';
import { cellLabel, valueLabel, varyingAxes } from './labels.ts';
import { counted, formatRatio } from './numbers.ts';
import { preparationOf } from './preparation.ts';

/** A comparison in words, as plain text for any format of report. */
export interface Finding {
  comparison: Comparison;
  sentence: string;
}

interface Sides {
  subject: string;
  reference: string;
}

function withInterval({ ratio, low, high }: Comparison, relation: string): string {
  const range =
    low === undefined || high === undefined ? '' : ` (${formatRatio(low)} to ${formatRatio(high)})`;
  return `${formatRatio(ratio)}x ${relation}${range}`;
}

function inverted(comparison: Comparison): Comparison {
  const { ratio, low, high } = comparison;
  return { ...comparison, ratio: 1 / ratio, low: high && 1 / high, high: low && 1 / low };
}

function outlook({ forksNeeded, axis }: Comparison): string {
  if (forksNeeded === undefined) return `even ${counted(MAX_FORKS, 'fork')} may not settle it`;
  const where = axis === BASELINE_AXIS ? ' in both runs' : '';
  return `about ${counted(forksNeeded, 'fork')}${where} would settle it`;
}

function claim(comparison: Comparison, { subject, reference }: Sides): string {
  const { verdict, low = 1, high = 1 } = comparison;
  const observed = `${subject} took ${withInterval(comparison, `as long as ${reference}`)}`;
  switch (verdict) {
    case 'faster':
      return `${subject} is ${withInterval(inverted(comparison), `faster than ${reference}`)}`;
    case 'slower':
      return `${subject} is ${withInterval(comparison, `slower than ${reference}`)}`;
    case 'inconclusive': {
      // The interval is not adjusted, so it can exclude 1 where the corrected test does not.
      const why = low > 1 || high < 1 ? ' once corrected for multiple comparisons' : '';
      return `inconclusive${why}: ${observed}; ${outlook(comparison)}`;
    }
    case undefined:
      return `no verdict under ${counted(MIN_FORKS_FOR_VERDICT, 'fork')}: ${observed}`;
  }
}

function sidesOf(axis: string, cell: CellStatus, reference: CellStatus): Sides {
  return axis === BASELINE_AXIS
    ? { subject: 'this run', reference: 'the baseline' }
    : { subject: valueLabel(cell, axis), reference: valueLabel(reference, axis) };
}

export function findingsOf({ cells = [], comparisons = [] }: RunStatus): Finding[] {
  const byId = new Map(cells.map((cell) => [cell.id, cell]));
  const varying = varyingAxes(cells);
  return comparisons.flatMap((comparison) => {
    const { axis } = comparison;
    const [cell, reference] = [byId.get(comparison.cell), byId.get(comparison.referenceCell)];
    if (!cell || !reference) return [];
    const heldFixed = varying.filter((name) => name !== axis);
    const said = claim(comparison, sidesOf(axis, cell, reference));
    const parts = [said, ...preparationOf(comparison, cell, reference)];
    return [{ comparison, sentence: `${cellLabel(cell, heldFixed)}: ${parts.join('; ')}` }];
  });
}

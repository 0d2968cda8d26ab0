import { MAX_FORKS, type RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus, Comparison } from '../api/measurements.ts';
import { BASELINE_AXIS, OVERALL_AXIS } from '../experiment/analysis/pairs.ts';
import { MIN_FORKS } from '../api/benchmark-run.ts';
import { axesLabel, cellLabel, valueLabel, varyingAxes } from './labels.ts';
import { counted, formatCount, formatRatio } from './numbers.ts';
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
      return `no verdict under ${counted(MIN_FORKS, 'fork')}: ${observed}`;
  }
}

/** The axes that a comparison is about. The others are the same on both sides. */
function axesAtStake(axis: string, cell: CellStatus, reference: CellStatus): string[] {
  return axis === OVERALL_AXIS ? varyingAxes([cell, reference]) : [axis];
}

function sidesOf(axis: string, cell: CellStatus, reference: CellStatus): Sides {
  if (axis === BASELINE_AXIS) return { subject: 'this run', reference: 'the baseline' };
  const label = (side: CellStatus) =>
    axis === OVERALL_AXIS
      ? axesLabel(side, axesAtStake(axis, cell, reference))
      : valueLabel(side, axis);
  return { subject: label(cell), reference: label(reference) };
}

export function findingsOf({ cells = [], comparisons = [] }: RunStatus): Finding[] {
  const byId = new Map(cells.map((cell) => [cell.id, cell]));
  const varying = varyingAxes(cells);
  return comparisons.flatMap((comparison) => {
    const { axis } = comparison;
    const [cell, reference] = [byId.get(comparison.cell), byId.get(comparison.referenceCell)];
    if (!cell || !reference) return [];
    const atStake = axesAtStake(axis, cell, reference);
    // That axis's own comparison says the same.
    if (axis === OVERALL_AXIS && atStake.length === 1) return [];
    const heldFixed = varying.filter((name) => !atStake.includes(name));
    const said = claim(comparison, sidesOf(axis, cell, reference));
    const parts = [said, ...preparationOf(comparison, cell, reference)];
    return [{ comparison, sentence: `${cellLabel(cell, heldFixed)}: ${parts.join('; ')}` }];
  });
}

export const FINDINGS_TITLE = 'Findings (ratios of time, with 95% intervals)';

/** A finding, or with no `verdict` a count of those left out. */
export interface Statement {
  sentence: string;
  verdict?: 'faster' | 'slower' | 'open';
}

/** The findings in their order, keeping the largest differences when there are too many. */
function largestOf(findings: Finding[], limit: number, kind: string): Statement[] {
  const size = ({ comparison }: Finding) => Math.abs(Math.log(comparison.ratio));
  const largest = new Set(findings.toSorted((a, b) => size(b) - size(a)).slice(0, limit));
  const kept = findings
    .filter((finding) => largest.has(finding))
    .map(({ sentence, comparison }) => ({ sentence, verdict: winnerOf(comparison) }));
  const omitted = formatCount(findings.length - kept.length);
  if (kept.length === findings.length) return kept;
  return [
    ...kept,
    { sentence: `… and ${omitted} more ${kind}, with smaller differences; the JSON has all` },
  ];
}

export function winnerOf({ verdict }: Comparison): 'faster' | 'slower' | 'open' {
  return verdict === 'faster' || verdict === 'slower' ? verdict : 'open';
}

/** Those with a winner first, and at most `limit` of each kind: 200 cells have several hundred. */
export function leadingFindings(status: RunStatus, limit: number): Statement[] {
  const { decided = [], open = [] } = Object.groupBy(findingsOf(status), ({ comparison }) =>
    winnerOf(comparison) === 'open' ? 'open' : 'decided',
  );
  return [
    ...largestOf(decided, limit, 'with a winner'),
    ...largestOf(open, limit, 'without a winner'),
  ];
}

/** "5.8x faster", for where the sides are plain to see. */
export function briefly({ verdict, ratio }: Comparison): string {
  if (verdict === 'faster') return `${formatRatio(1 / ratio)}x faster`;
  return verdict === 'slower' ? `${formatRatio(ratio)}x slower` : (verdict ?? 'no verdict');
}

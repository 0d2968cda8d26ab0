import type { RunStatus } from '../api/benchmark-run.ts';
import type { CellStatus, Comparison } from '../api/measurements.ts';
import { describeChange } from '../experiment/analysis/change.ts';
import { BASELINE_AXIS, OVERALL_AXIS } from '../experiment/analysis/pairs.ts';
import {
  answerText,
  comparisonOutcomeOf,
  hasWinner,
  needOf,
  noDifference,
  stated,
} from './answer.ts';
import { type TableColumn, paragraph, type Section, table } from './blocks.ts';
import { axesLabel, cellLabel, valueLabel, varyingAxes } from './labels.ts';
import { STOP_REASONS } from './measuring.ts';
import { formatCount } from '../util/numbers.ts';
import { preparationOf, reusedWorkOf } from './preparation.ts';
import { rankingsOf } from './ranking.ts';

interface Sides {
  subject: string;
  reference: string;
}

/** A comparison in words, as plain text for any format of report. */
export interface Finding extends Sides {
  comparison: Comparison;
  /** The query, and what is the same on both sides. */
  where: string;
  sentence: string;
}

function claim(
  comparison: Comparison,
  { subject, reference }: Sides,
  { stopped }: RunStatus,
): string {
  const { verdict, low = 1, high = 1 } = comparison;
  const change = describeChange(comparison, { than: reference });
  if (hasWinner(comparison)) return `${subject} is ${change}`;
  if (comparisonOutcomeOf(comparison) === 'same')
    return `${noDifference(comparison)} between ${subject} and ${reference}`;
  const observed = `${subject} came out ${change}`;
  if (!verdict) return `${answerText(comparison)}: ${observed}`;
  // An interval can exclude 1 where the corrected test does not.
  const corrected = low > 1 || high < 1 ? ' once corrected for multiple comparisons' : '';
  const need = needOf(comparison);
  return [
    `inconclusive${corrected}: ${observed}`,
    stopped && stopped !== 'Decided' && STOP_REASONS[stopped],
    need && `about ${need} would settle it`,
  ]
    .filter(Boolean)
    .join('; ');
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

export function findingsOf(status: RunStatus): Finding[] {
  const { cells = [], comparisons = [] } = status;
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
    const [sides, where] = [sidesOf(axis, cell, reference), cellLabel(cell, heldFixed)];
    const parts = [
      claim(comparison, sides, status),
      ...preparationOf(comparison, cell, reference),
      ...reusedWorkOf(cell, sides.subject),
      ...(cell === reference ? [] : reusedWorkOf(reference, sides.reference)),
    ];
    return [{ comparison, ...sides, where, sentence: `${where}: ${parts.join('; ')}` }];
  });
}

const FINDING_COLUMNS: TableColumn<Finding>[] = [
  { title: 'in', wraps: true, value: ({ where }) => where },
  { title: 'of', wraps: true, value: ({ subject }) => subject },
  { title: 'against', wraps: true, value: ({ reference }) => reference },
  { title: 'answer (95% interval)', wraps: true, value: ({ comparison }) => stated(comparison) },
  { title: 'to settle', value: ({ comparison }) => needOf(comparison) },
];

/**
 * The comparisons that no ranking shows. A large matrix has hundreds, so past `limit` only the
 * winners and the largest differences stay.
 */
export function comparisonsSection(status: RunStatus, limit: number): Section {
  const ranked = new Set(
    rankingsOf(status).flatMap(({ ranks }) => ranks.map(({ comparison }) => comparison)),
  );
  const all = findingsOf(status).filter(({ comparison }) => !ranked.has(comparison));
  const won = ({ comparison }: Finding) => Number(hasWinner(comparison));
  const size = ({ comparison }: Finding) => Math.abs(Math.log(comparison.ratio));
  const kept = new Set(
    all.toSorted((a, b) => won(b) - won(a) || size(b) - size(a)).slice(0, limit),
  );
  const rest = `… and ${formatCount(all.length - kept.size)} more; the HTML and the JSON have all`;
  const rows = all.filter((each) => kept.has(each));
  return {
    title: 'Comparisons, one change at a time',
    chapter: 'Comparisons',
    blocks: [
      ...table(FINDING_COLUMNS, rows),
      ...(all.length > limit ? paragraph(rest, 'dim') : []),
    ],
  };
}

/** What was compared of the answers of a ranking's cells, and what was not. */
import { answerDoubtOf } from '../experiment/analysis/unchecked.ts';
import { counted, formatCount } from '../util/numbers.ts';
import type { Ranking } from './ranking.ts';
import { withoutLogins } from './secrets.ts';

const MOST_NAMES = 3;
const OUTPUTS_LISTED = 20;

/** "the answer is empty", "the answer of new is unchecked". */
export function answerCaveats({ ranks }: Ranking): string[] {
  const timed = ranks.filter(({ cell }) => cell.outcome === 'Measured');
  return [...Map.groupBy(timed, ({ cell }) => answerDoubtOf(cell))].flatMap(([doubt, own]) => {
    if (!doubt) return [];
    if (own.length === timed.length) return `the answer is ${doubt}`;
    const names = own.map(({ name }) => name);
    const whose = names.length > MOST_NAMES ? counted(names.length, 'cell') : names.join(' and ');
    return `the answer of ${whose} is ${doubt}`;
  });
}

/** It lists at least 20 outputs, and more where the format has room for them. */
export function checkNotes(ranking: Ranking, limit: number): string[] {
  const reasons = new Set(ranking.ranks.flatMap(({ cell }) => cell.unchecked ?? []));
  return [
    ...agreementOf(ranking, Math.max(limit, OUTPUTS_LISTED)),
    ...ranking.ranks.flatMap(({ name, cell }) =>
      (cell.layoutChanges ?? []).map((change) => `${name}: ${withoutLogins(change)}.`),
    ),
    ...[...reasons].slice(0, MOST_NAMES).map((reason) => `Unchecked: ${reason}.`),
  ];
}

function agreementOf({ ranks, outputs }: Ranking, limit: number): string[] {
  const cells = ranks.map(({ cell }) => cell).filter(({ outcome }) => outcome === 'Measured');
  const [first] = cells;
  if (first?.rows === undefined || cells.length < 2) return [];
  if (cells.some(({ rows }) => rows === undefined)) return [];
  const isWhole = !cells.some(answerDoubtOf);
  const agreement = isWhole ? [`The answers agree in ${counted(first.rows, 'row')}.`] : [];
  // A query's only result has the query's own name, so a list of it would add nothing.
  if (outputs.every(({ name }) => name === first.query)) return agreement;
  const listed = outputs
    .slice(0, limit)
    .map(({ name, rows }) => `${withoutLogins(name)} (${counted(rows, 'row')})`);
  const omitted = outputs.length - listed.length;
  const rest = omitted > 0 ? `, and ${formatCount(omitted)} more in the HTML and the JSON` : '';
  return [...agreement, `Compared: ${listed.join(', ')}${rest}.`];
}

/** A ranking in the words and columns that all formats share. */
import { MIN_FORKS, type RunStatus } from '../api/benchmark-run.ts';
import { comparisonOutcomeOf, marginPercent, needOf, stated } from './answer.ts';
import { type TableColumn, list, type Section, table } from './blocks.ts';
import { answerCaveats, checkNotes } from './checked.ts';
import { counted } from '../util/numbers.ts';
import { preparationOf, reusedWorkOf } from './preparation.ts';
import { type Rank, type Ranking, rankingsOf } from './ranking.ts';
import { timeOf } from './timings.ts';
import { reasonNotes } from './why.ts';

const MOST_NAMES = 3;

export function alternatives(best: Rank[]): string {
  const names = best.map(({ name }) => name);
  if (names.length > MOST_NAMES) {
    const [first = [], ...others] = best.map(({ values }) => values);
    const shared = first.filter((value, at) => others.every((each) => each[at] === value));
    const trait = shared.length > 0 ? ` with ${shared.join(' + ')}` : '';
    return `one of ${counted(names.length, 'cell')}${trait}`;
  }
  return [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(' or ');
}

/** How near the best are to each other, if that has been shown. */
function sameness({ best, comparisons }: Ranking): string | undefined {
  const ids = best.map(({ cell }) => cell.id);
  for (const { cell, name } of best) {
    const own = comparisons.filter(
      (each) =>
        each.referenceCell === cell.id &&
        ids.includes(each.cell) &&
        comparisonOutcomeOf(each) === 'same',
    );
    if (new Set(own.map((each) => each.cell)).size < best.length - 1) continue;
    const from = best.length > 2 ? ` from ${name}` : '';
    return `no difference${from} beyond ${Math.max(...own.map(marginPercent))}%`;
  }
  return undefined;
}

function adviceOf(ranking: Ranking): string {
  const { eligible, best, comparisons } = ranking;
  const names = alternatives(best);
  if (eligible.length === 1) return `only ${names} was measured`;
  if (best.length === 1) return `use ${names}`;
  const same = sameness(ranking);
  if (same) return `use ${names} (${same})`;
  if (best.length < eligible.length) return `use ${names} (not told apart)`;
  if (comparisons.some(({ verdict }) => verdict)) return `${names} (not told apart)`;
  return eligible.some(({ cell }) => (cell.forkSeconds ?? []).length < MIN_FORKS)
    ? `no verdict under ${counted(MIN_FORKS, 'fork')}`
    : 'no verdict';
}

/** "query1: use sql". */
export function headlineOf(ranking: Ranking): string {
  const doubts = answerCaveats(ranking);
  if (ranking.best.length === 0)
    return `${ranking.question}: no winner, since ${doubts.join(', and ')}`;
  const caveats = [
    ...doubts,
    ...ranking.ranks.flatMap(({ cell, name }) => reusedWorkOf(cell, name)).slice(0, MOST_NAMES),
  ];
  const but = caveats.length > 0 ? `, but ${caveats.join(', and ')}` : '';
  return `${ranking.question}: ${adviceOf(ranking)}${but}`;
}

const RANK_COLUMNS: TableColumn<Rank>[] = [
  { title: 'fastest first', wraps: true, value: ({ name }) => name },
  { title: 'time', numeric: true, value: ({ cell }) => timeOf(cell) },
  {
    title: 'against the reference (95% interval)',
    wraps: true,
    value: ({ isReference, comparison }) =>
      isReference ? 'reference' : comparison && stated(comparison),
  },
  { title: 'to settle', value: ({ comparison }) => comparison && needOf(comparison) },
];

export function rankingSections(run: RunStatus, limit: number): Section[] {
  return rankingsOf(run).map((ranking) => {
    const { best, ranks } = ranking;
    const { rows, notes } = excerptOf(ranking, limit);
    const styleOf = (rank: Rank) =>
      best.length < ranks.length && best.includes(rank) ? 'green' : undefined;
    const blocks = [...table(RANK_COLUMNS, rows, styleOf), ...list(notes, 'dim')];
    return { title: headlineOf(ranking), chapter: 'Findings', blocks };
  });
}

/** The first `limit` ranks and the reference, and notes to go below them. */
export function excerptOf(ranking: Ranking, limit: number) {
  const { ranks, comparisons } = ranking;
  const rows = ranks.filter(({ isReference }, index) => isReference || index < limit);
  const cells = new Map(ranks.map(({ cell }) => [cell.id, cell]));
  const costs = rows.flatMap(({ cell, name }) =>
    comparisons.flatMap((each) => {
      const reference = each.cell === cell.id && cells.get(each.referenceCell);
      const clauses = reference ? preparationOf(each, cell, reference) : [];
      return clauses.length > 0 ? `${name}: ${clauses.join('; ')}` : [];
    }),
  );
  const omitted = ranks.length - rows.length;
  const rest = omitted > 0 ? [`… and ${counted(omitted, 'more cell')}, under Timings`] : [];
  const answer = checkNotes(ranking, limit);
  return {
    rows,
    notes: [...rest, ...reasonNotes(ranking), ...costs, ...rows.flatMap(nativeShare), ...answer],
  };
}

function nativeShare({ name, cell }: Rank): string[] {
  const { native: [share, ...others] = [], fallbacks = [] } = cell;
  const rest = others.length > 0 ? `; Spark ran ${others.join(', ')}` : '';
  const why = fallbacks.slice(0, MOST_NAMES).map((reason) => `Comet says: ${reason}`);
  return share ? [`${name}: ${share} ran natively${rest}.`, ...why] : [];
}

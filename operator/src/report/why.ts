/** Why the fastest cell of a ranking is ahead. */
import type { Comparison } from '../api/measurements.ts';
import { formatSeconds } from '../util/numbers.ts';
import { hasWinner } from './answer.ts';
import type { Rank, Ranking } from './ranking.ts';

export interface Duel {
  fast: Rank;
  slow: Rank;
  comparison: Comparison;
}

/** The fastest against the reference; or, where that is the fastest, against the next one that it beats. */
export function duelOf({ ranks }: Ranking): Duel | undefined {
  const reference = ranks.find(({ isReference }) => isReference);
  const other = ranks.find(({ comparison }) => comparison && hasWinner(comparison));
  if (!reference || !other?.comparison) return undefined;
  const [fast, slow] =
    other.comparison.verdict === 'faster' ? [other, reference] : [reference, other];
  return { fast, slow, comparison: other.comparison };
}

export function reasonNotes(ranking: Ranking): string[] {
  const duel = duelOf(ranking);
  if (!duel?.comparison.reasons) return [];
  const { fast, slow, comparison } = duel;
  const { reasons = [], stage } = comparison;
  const against = stage?.fasterSeconds
    ? `against ${formatSeconds(stage.fasterSeconds)}`
    : `and is not among the long stages of ${fast.name}`;
  const whom = ranking.ranks.length > 2 ? `, against ${slow.name},` : '';
  return [
    ...reasons.map(({ message }) => `Why: ${fast.name}${whom} ${message}.`),
    ...(stage
      ? [
          `Where: the stage ${stage.name} takes ${formatSeconds(stage.seconds)} in ${slow.name}, ${against}.`,
        ]
      : []),
  ];
}

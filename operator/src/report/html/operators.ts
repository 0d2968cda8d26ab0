/** The plans of each winner and its rival, with the time at each operator. */
import type { OperatorLine } from '../../api/profile.ts';
import { formatCount, formatSeconds } from '../../util/numbers.ts';
import { markup } from '../markup.ts';
import { type Rank, rankingsOf } from '../ranking.ts';
import type { RunRecord } from '../record.ts';
import { optional } from '../blocks.ts';
import { duelOf } from '../why.ts';
import { type Card, cardsByQuery, type Chapter } from './blocks.ts';

/** Deeper ones would leave a name no room. */
const DEEPEST = 16;

function rowOf({ depth, name, seconds, rows }: OperatorLine, longest: number) {
  const title = seconds === longest ? markup`<mark>${name}</mark>` : name;
  return markup`<tr><td style="padding-left:${Math.min(depth, DEEPEST) / 2}em">${title}</td><td class="number">${optional(seconds, formatSeconds)}</td><td class="number">${optional(rows, formatCount)}</td></tr>`;
}

function cardOf(question: string, { name }: Rank, operators: OperatorLine[]): Card {
  const longest = Math.max(...operators.map(({ seconds = 0 }) => seconds));
  const head = markup`<tr><th scope="col">operator</th><th scope="col" class="number">time</th><th scope="col" class="number">rows</th></tr>`;
  return {
    caption: `${question}: ${name}`,
    content: markup`<div class="scrolls" tabindex="0"><table><thead>${head}</thead><tbody>${operators.map((each) => rowOf(each, longest))}</tbody></table></div>`,
  };
}

export function operatorsChapter(record: RunRecord): Chapter {
  const outlines = new Map(
    record.samples?.flatMap(({ cell, operators }) =>
      operators?.length ? [[cell, operators]] : [],
    ),
  );
  const all = rankingsOf(record).flatMap((ranking) => {
    const duel = duelOf(ranking);
    return (duel ? [duel.fast, duel.slow] : []).flatMap((rank) => {
      const operators = outlines.get(rank.cell.id);
      return operators
        ? { query: rank.cell.query, ...cardOf(ranking.question, rank, operators) }
        : [];
    });
  });
  return {
    title: 'Operators',
    guide:
      "One trial of each winner and of its rival. A time is Spark's own, summed over the tasks. The top " +
      'operator of a piece of generated code has the time of that whole piece, and of what feeds it.',
    content: [cardsByQuery(all, (_, own) => own, 'plan')],
  };
}

/** What the page leads with. */
import { excerptOf, headlineOf, RANK_COLUMNS } from '../advice.ts';
import { checksOf } from '../context.ts';
import { FINDING_COLUMNS, furtherFindings } from '../findings.ts';
import { markup } from '../markup.ts';
import { measuringOf } from '../measuring.ts';
import { counted } from '../../util/numbers.ts';
import { rankingsOf } from '../ranking.ts';
import type { RunRecord } from '../record.ts';
import { suiteFindings } from '../suite.ts';
import { definitions, folded, list, type Section, table } from './blocks.ts';

/** With more rows than this, only the headlines are open. */
const OPEN_ROWS = 24;

export function findingsSection(record: RunRecord): Section {
  const rankings = rankingsOf(record);
  const isLong = rankings.flatMap(({ ranks }) => ranks).length > OPEN_ROWS;
  const blocks = rankings.map((ranking) => {
    const { rows, notes } = excerptOf(ranking, Infinity);
    const body = markup`${table(RANK_COLUMNS, rows)}${list(notes, 'guide')}`;
    const headline = headlineOf(ranking);
    return isLong ? folded(headline, body) : markup`<h3>${headline}</h3>${body}`;
  });
  const { rows } = furtherFindings(record, Infinity);
  const further = table(FINDING_COLUMNS, rows);
  const isAll = rankings.length === 0 && rows.length <= OPEN_ROWS;
  return {
    title: 'Findings',
    content: [
      ...suiteFindings(record).map(
        ({ headline, notes }) => markup`<h3>${headline}</h3>${list(notes, 'guide')}`,
      ),
      ...blocks,
      isAll ? further : folded(counted(rows.length, 'further comparison'), further),
      definitions([...measuringOf(record), ...checksOf(record)]),
    ],
  };
}

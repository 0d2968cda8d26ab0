import type { Warning } from '../api/status.ts';
import { excerptOf, headlineOf, RANK_COLUMNS } from './advice.ts';
import { Comment, fenced, leftOut, text } from './comment.ts';
import { checksOf, environmentOf, type Fact, SETTINGS_TITLE, settingsTable } from './context.ts';
import { COST_GUIDE, COST_TITLE, costNotes, costTable } from './cost.ts';
import { FINDING_COLUMNS, FINDINGS_TITLE, furtherFindings } from './findings.ts';
import { MEASURING_TITLE, measuringOf } from './measuring.ts';
import { counted } from '../util/numbers.ts';
import {
  failureBesidesGate,
  failureTitle,
  gateNotes,
  gateTitle,
  progressNotes,
  progressTitle,
} from './outcome.ts';
import { rankingsOf } from './ranking.ts';
import { nameOf, type RunRecord } from './record.ts';
import { suiteFindings } from './suite.ts';
import { reasonsOf, timingColumns } from './timings.ts';

/** GitHub refuses a comment of more than 65,536 characters. This leaves a workflow some. */
export const MAX_COMMENT_LENGTH = 60_000;
const OPEN_ROWS = 20;
const RANKS_SHOWN = 8;
const FINDINGS_SHOWN = 20;

function warningItem({ reason, message }: Warning): string {
  return `**${text(reason)}**: ${text(message)}`;
}

function factItem({ label, text: value }: Fact): string {
  return `${label}: ${text(value)}`;
}

function addOutcome(comment: Comment, record: RunRecord): void {
  const failure = failureBesidesGate(record);
  comment.list(progressTitle(record), progressNotes(record).map(text));
  if (failure) {
    const { reason, message, logTail = '' } = failure;
    comment.add(`### ${text(failureTitle(failure))}`, fenced(`${reason}: ${message}\n${logTail}`));
  }
  if (record.gate) comment.list(gateTitle(record.gate), gateNotes(record.gate).map(text));
}

function addFindings(comment: Comment, record: RunRecord, limit: number): void {
  for (const { headline, notes } of suiteFindings(record).slice(0, limit))
    comment.list(headline, notes.map(text));
  const rankings = rankingsOf(record);
  for (const ranking of rankings.slice(0, limit)) {
    const { rows, notes } = excerptOf(ranking, RANKS_SHOWN);
    comment.add(`### ${text(headlineOf(ranking))}`);
    comment.table(RANK_COLUMNS, rows);
    comment.list(undefined, notes.map(text));
  }
  if (rankings.length > limit) comment.add(leftOut(rankings.length - limit));
  comment.list(MEASURING_TITLE, measuringOf(record).map(factItem));
  const { rows, notes } = furtherFindings(record, FINDINGS_SHOWN);
  if (rows.length === 0) return;
  comment.add(`### ${FINDINGS_TITLE}`);
  comment.table(FINDING_COLUMNS, rows);
  comment.add(...notes);
}

function addTimings(comment: Comment, { cells = [] }: RunRecord): void {
  const fill = () => {
    comment.table(timingColumns(cells), cells);
    comment.list(undefined, reasonsOf(cells).map(text));
  };
  if (cells.length === 0) return;
  comment.add('### Timings');
  if (cells.length > OPEN_ROWS) comment.folded(counted(cells.length, 'cell'), fill);
  else fill();
}

function addCost(comment: Comment, record: RunRecord): void {
  const { columns, rows } = costTable(record);
  if (rows.length === 0) return;
  comment.add(`### ${COST_TITLE}`);
  comment.list(undefined, costNotes(record).map(text));
  comment.table(columns, rows);
  comment.add(COST_GUIDE);
}

function render(record: RunRecord, limit: number): string {
  const comment = new Comment(limit);
  comment.add(`## ${text(['Stagewatch', nameOf(record)].filter(Boolean).join(': '))}`);
  addOutcome(comment, record);
  addFindings(comment, record, limit);
  addTimings(comment, record);
  addCost(comment, record);
  const { columns, rows } = settingsTable(record);
  if (rows.length > 0) {
    comment.add(`### ${SETTINGS_TITLE}`);
    comment.table(columns, rows);
  }
  comment.list('Checks', checksOf(record).map(factItem));
  comment.list('Warnings', (record.warnings ?? []).map(warningItem));
  const environment = environmentOf(record).map(factItem);
  if (environment.length > 0)
    comment.folded('Environment', () => comment.list(undefined, environment));
  return comment.toString();
}

/** GitHub-flavoured, and short enough for a comment on a pull request. */
export function renderMarkdown(record: RunRecord): string {
  for (let limit = 256; ; limit /= 2) {
    const comment = render(record, limit);
    if (comment.length <= MAX_COMMENT_LENGTH || limit === 1) return comment;
  }
}

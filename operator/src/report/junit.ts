import type { CellStatus } from '../api/measurements.ts';
import { sum } from '../util/sum.ts';
import { contextOf, settingNotes } from './context.ts';
import { findingsOf } from './findings.ts';
import { type Markup, markup, multiline } from './markup.ts';
import { gateNotes } from './outcome.ts';
import { isOver, nameOf, type RunRecord } from './record.ts';

interface Problem {
  element: 'failure' | 'error' | 'skipped';
  message: string;
  detail?: string;
}

interface Case {
  suite: string;
  name: string;
  seconds?: number;
  problem?: Problem;
  output: string[];
}

/** A cell that the run went on without is skipped, so the page agrees with the exit code. */
function problemOfCell(cell: CellStatus, { gate, failure }: RunRecord): Problem | undefined {
  const violations = gate?.violations.filter((violation) => violation.cell === cell.id) ?? [];
  if (violations.length > 0)
    return { element: 'failure', message: violations.map(({ message }) => message).join(' ') };
  if (failure?.cell === cell.id) return { element: 'failure', message: failure.message };
  if (cell.outcome === 'Measured') return undefined;
  const message = [cell.outcome ?? 'NotRun', cell.reason].filter(Boolean).join(': ');
  return { element: 'skipped', message };
}

/** Whatever went wrong that no cell's case tells. */
function problemOfRun(record: RunRecord): Problem | undefined {
  const { failure, gate, cells = [], phase } = record;
  if (!isOver(record)) return { element: 'error', message: `The run is still ${phase}.` };
  const isCell = (id?: string) => cells.some((cell) => cell.id === id);
  if (gate?.passed === false) {
    const violations = gate.violations.filter(({ cell }) => !isCell(cell));
    const others = gateNotes({ ...gate, violations });
    return others.length > 0 ? { element: 'failure', message: others.join('\n') } : undefined;
  }
  if (!failure) return undefined;
  const { stage, reason, message, logTail } = failure;
  return { element: 'error', message: `${stage} failed (${reason}): ${message}`, detail: logTail };
}

function casesOf(record: RunRecord): Case[] {
  const findings = Map.groupBy(findingsOf(record), ({ comparison }) => comparison.cell);
  const whole = {
    suite: 'stagewatch',
    name: 'run',
    problem: problemOfRun(record),
    output: [
      ...(record.warnings ?? []).map(({ reason, message }) => `${reason}: ${message}`),
      ...contextOf(record).map(({ label, text }) => `${label}: ${text}`),
      ...settingNotes(record),
    ],
  };
  const cells = (record.cells ?? []).map((cell) => ({
    suite: cell.query,
    name: cell.id,
    seconds: cell.seconds,
    problem: problemOfCell(cell, record),
    output: (findings.get(cell.id) ?? []).map(({ sentence }) => sentence),
  }));
  return [whole, ...cells];
}

function totals(cases: Case[]): Markup {
  const having = (element: Problem['element']) =>
    cases.filter(({ problem }) => problem?.element === element).length;
  const time = sum(cases.map(({ seconds = 0 }) => seconds)).toFixed(3);
  return markup`tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}" skipped="${having('skipped')}" time="${time}"`;
}

function problemElement({ element, message, detail }: Problem): Markup {
  const body = multiline([message, detail].filter(Boolean).join('\n'));
  return markup`      <${element} message="${message.split('\n')[0]}">${body}</${element}>\n`;
}

function caseElement({ suite, name, seconds = 0, problem, output }: Case): Markup {
  return markup`    <testcase classname="${suite}" name="${name}" time="${seconds.toFixed(3)}">\n${[
    problem && problemElement(problem),
    output.length > 0 && markup`      <system-out>${multiline(output.join('\n'))}</system-out>\n`,
  ]}    </testcase>\n`;
}

/** A suite per query and a case per cell, whose time is the cell's estimate. */
export function renderJunit(record: RunRecord): string {
  const cases = casesOf(record);
  const suites = [...Map.groupBy(cases, ({ suite }) => suite)].map(
    ([name, own]) =>
      markup`  <testsuite name="${name}" ${totals(own)}>\n${own.map(caseElement)}  </testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="${nameOf(record) ?? 'stagewatch'}" ${totals(cases)}>
${suites}</testsuites>
`.source;
}

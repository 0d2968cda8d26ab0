import type { GateStatus } from '../api/gate-status.ts';
import type { CellStatus } from '../api/measurements.ts';
import { sum } from '../util/sum.ts';
import { firstLine } from '../util/text.ts';
import { headlineOf } from './advice.ts';
import { itemText } from './blocks.ts';
import { checkNotes } from './checked.ts';
import { checkItemsOf, environmentOf, settingNotes } from './context.ts';
import { findingsOf } from './findings.ts';
import { type Markup, markup, multiline } from './markup.ts';
import { measuringOf } from './measuring.ts';
import { failureBesidesGate, gateNote, gateNotes, progressNotes } from './outcome.ts';
import { rankingsOf } from './ranking.ts';
import { isOver, nameOf, type RunRecord } from './record.ts';
import { withSideNames } from './sides.ts';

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

/** An undecided gate fails the run only if it is strict. */
function undecidedElement({ failure }: RunRecord): Problem['element'] {
  return failure?.stage === 'gate' && failure.reason === 'Undecided' ? 'failure' : 'skipped';
}

/** A cell that the run went on without is skipped, so the page agrees with the exit code. */
function problemOfCell(cell: CellStatus, record: RunRecord): Problem | undefined {
  const { gate, failure, mismatches } = record;
  const said = (all: GateStatus['violations'] = []) =>
    all.flatMap((each) => (each.cell === cell.id ? each.message : [])).join(' ');
  const [violation, doubt] = [said(mismatches) || said(gate?.violations), said(gate?.undecided)];
  if (violation) return { element: 'failure', message: violation };
  if (doubt) return { element: undecidedElement(record), message: `Gate undecided: ${doubt}` };
  if (failure?.cell === cell.id) return { element: 'failure', message: failure.message };
  if (cell.outcome === 'Measured') return undefined;
  const message = [cell.outcome ?? 'NotRun', cell.reason].filter(Boolean).join(': ');
  return { element: 'skipped', message };
}

/** Whatever went wrong that no cell's case tells. */
function problemOfRun(record: RunRecord): Problem | undefined {
  const { gate, cells = [], phase } = record;
  if (!isOver(record)) return { element: 'error', message: `The run is still ${phase}.` };
  const failure = failureBesidesGate(record);
  if (failure) {
    const { stage, reason, message, logTail } = failure;
    return {
      element: 'error',
      message: `${stage} failed (${reason}): ${message}`,
      detail: logTail,
    };
  }
  if (!gate) return undefined;
  if (gate.outcome === 'undecided')
    return {
      element: undecidedElement(record),
      message: `Gate undecided: ${gateNotes(gate).join('\n')}`,
    };
  const others = gate.violations.filter(({ cell }) => !cells.some(({ id }) => id === cell));
  return others.length > 0
    ? { element: 'failure', message: others.map(gateNote).join('\n') }
    : undefined;
}

/** A case is named by its cell's own ID, by which CI follows it from run to run. */
function casesOf(saved: RunRecord): Case[] {
  const record = withSideNames(saved);
  const findings = Map.groupBy(findingsOf(record), ({ comparison }) => comparison.cell);
  const whole = {
    suite: 'stagewatch',
    name: 'run',
    problem: problemOfRun(record),
    output: [
      ...progressNotes(record),
      ...rankingsOf(record).flatMap((each) => [headlineOf(each), ...checkNotes(each, Infinity)]),
      ...(record.warnings ?? []).map(({ reason, message }) => `${reason}: ${message}`),
      ...[...measuringOf(record), ...checkItemsOf(record), ...environmentOf(record)].map(itemText),
      ...settingNotes(record),
    ],
  };
  const cells = (record.cells ?? []).map((cell, at) => ({
    suite: cell.query,
    name: saved.cells?.[at]?.id ?? cell.id,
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
  return markup`      <${element} message="${firstLine(message)}">${body}</${element}>\n`;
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

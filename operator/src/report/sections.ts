/** The sections of a run's report, which the terminal, Markdown and HTML all render. */
import type { GateStatus } from '../api/gate-status.ts';
import type { Failure, StageStatus, Warning } from '../api/status.ts';
import { formatCount } from '../util/numbers.ts';
import { rankingSections } from './advice.ts';
import { list, log, optional, type Section, table } from './blocks.ts';
import { checkItemsOf, environmentOf, settingsSection } from './context.ts';
import { costSection } from './cost.ts';
import { comparisonsSection } from './findings.ts';
import { measuringOf } from './measuring.ts';
import { noEffectSections } from './no-effect.ts';
import { failureBesidesGate, gateNotes, progressNotes, progressTitle } from './outcome.ts';
import type { RunRecord } from './record.ts';
import { withSideNames } from './sides.ts';
import { suiteSections } from './suite.ts';
import { partsSection, timingsSection } from './timings.ts';

/** How many rows a format has room for, in each ranking and among the further comparisons. */
export interface RowLimits {
  ranks: number;
  comparisons: number;
}

const BRIEF: RowLimits = { ranks: 8, comparisons: 30 };

export function reportSections(record: Partial<RunRecord>, limits = BRIEF): Section[] {
  const run = withSideNames(record);
  return [
    { title: progressTitle(run), blocks: list(progressNotes(run)) },
    ...outcomeSections(run, limits),
    timingsSection(run.cells),
    partsSection(run.cells),
    costSection(run),
    settingsSection(run),
    { title: 'Checks', blocks: list(checkItemsOf(run)) },
    stagesSection(run.stages),
    warningsSection(run.warnings),
    { title: 'Environment', blocks: list(environmentOf(run)), isMinor: true },
  ];
}

/** How a run ended and what it found, which is also what `status` shows. */
export function outcomeSections(run: Partial<RunRecord>, limits = BRIEF): Section[] {
  return [
    ...failureSections(failureBesidesGate(run)),
    ...(run.gate ? [gateSection(run.gate)] : []),
    ...suiteSections(run),
    ...noEffectSections(run),
    ...rankingSections(run, limits.ranks),
    { title: 'Measuring', blocks: list(measuringOf(run)) },
    comparisonsSection(run, limits.comparisons),
  ];
}

export function failureSections(failure: Failure | undefined): Section[] {
  if (!failure) return [];
  const { stage, cell, reason, message, logTail } = failure;
  const blocks = [...log(`${reason}: ${message}`, 'red'), ...log(logTail, 'dim')];
  return [{ title: `Failed in ${stage}${cell ? ` at ${cell}` : ''}`, blocks }];
}

const GATE_STYLES = { passed: 'green', failed: 'red', undecided: 'yellow' } as const;

function gateSection(gate: GateStatus): Section {
  const { outcome } = gate;
  return { title: `Gate: ${outcome}`, blocks: list(gateNotes(gate), GATE_STYLES[outcome]) };
}

export const STATES = {
  Pending: 'not run',
  Running: 'running',
  Succeeded: 'ran',
  Skipped: 'skipped (up to date)',
  Failed: 'failed',
};

/** Kubernetes times a Job to the second. */
function wholeSeconds(seconds: number): string {
  return `${formatCount(Math.round(seconds))} s`;
}

export function stagesSection(stages: StageStatus[] = []): Section {
  const blocks = table<StageStatus>(
    [
      { title: 'stage', value: ({ name }) => name },
      { title: 'state', value: ({ state }) => STATES[state] },
      { title: 'time', numeric: true, value: ({ seconds }) => optional(seconds, wholeSeconds) },
      { title: 'rows', numeric: true, value: ({ rows }) => optional(rows, formatCount) },
    ],
    stages,
  );
  return { title: 'Stages', chapter: 'Timeline', blocks };
}

export function warningsSection(warnings: Warning[] = []): Section {
  const items = warnings.map(({ reason, message, cells }) => ({
    label: reason,
    text: message,
    details: cells,
  }));
  return { title: 'Warnings', blocks: list(items, 'yellow') };
}

import type { Pipeline } from '../api/pipeline.ts';
import { describe } from '../kube/objects.ts';
import { type Column, grid } from '../report/grid.ts';
import { formatDuration } from '../report/numbers.ts';
import { failureBesidesGate } from '../report/outcome.ts';
import { paragraph, renderPage, type Section } from '../report/page.ts';
import { isOver } from '../report/record.ts';
import { failureSection, stagesSection, warningsSection } from '../report/sections.ts';
import { gateSection } from '../report/table.ts';
import { secondsSince } from '../util/time.ts';
import { progressText, watchRun } from './cluster-run.ts';
import { type ClusterOptions, connect, type Connection, follow } from './connection.ts';
import { showPreparation } from './drive-pipeline.ts';
import { EXIT, exitCodeOf, UsageError } from './errors.ts';
import { commandOn, findSubject, isRun, listOf, logsAdvice, type Subject } from './subjects.ts';
import type { Outcome, Terminal } from './terminal.ts';

export interface StatusOptions extends ClusterOptions {
  watch?: boolean;
}

export async function status(
  name: string | undefined,
  options: StatusOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (name === undefined && options.watch) throw new UsageError('--watch needs the name of a run');
  const connection = connect(options);
  if (name === undefined) return overview(connection);
  const subject = await findSubject(connection, name);
  if (!options.watch) return described(connection, subject);
  if (isRun(subject)) return watchRun(connection, subject, terminal);
  const ended = await watchPipeline(connection, subject, terminal);
  return { ...described(connection, ended), exitCode: exitCodeOf(ended.status?.failure) };
}

async function watchPipeline(
  { client }: Connection,
  started: Pipeline,
  terminal: Terminal,
): Promise<Pipeline> {
  terminal.leftRunning = `${describe(started)} goes on`;
  const updates = follow<Pipeline>(client, started, isTakenUp);
  for (;;) {
    const { value: pipeline } = await updates.next();
    if (isOver(pipeline.status ?? {})) return pipeline;
    showPreparation(terminal, pipeline.status ?? {});
  }
}

export function isTakenUp({ metadata, status: seen }: Subject): boolean {
  return seen?.observedGeneration === metadata.generation;
}

function since(timestamp = ''): string {
  return formatDuration(Math.max(0, secondsSince(timestamp, new Date())));
}

function summaryOf(subject: Subject) {
  const { phase = 'Pending', waiting, failure, stages, warnings } = subject.status ?? {};
  const own = isRun(subject)
    ? { progress: subject.status?.progress, gate: subject.status?.gate }
    : { stage: subject.status?.stage, results: subject.status?.results };
  const { kind, metadata } = subject;
  return { kind, name: metadata.name, phase, ...own, waiting, failure, stages, warnings };
}

function headline(subject: Subject): Section {
  const { phase, progress, stage, waiting } = summaryOf(subject);
  const isMeasuring = phase === 'Running' && progress?.percent !== undefined;
  const notes = [
    `Made ${since(subject.metadata.creationTimestamp)} ago.`,
    !subject.status && 'No operator has taken it up; is one running, and watching this namespace?',
    progress && `Progress: ${progress.summary}${isMeasuring ? `, ${progressText(progress)}` : ''}`,
    stage && `Stage: ${stage}`,
    waiting && `Waiting for ${since(waiting.since)} (${waiting.reason}): ${waiting.message}`,
  ];
  const lines = notes.flatMap((note) => (note ? paragraph(note) : []));
  return { title: `${describe(subject)}: ${phase}`, lines };
}

function nextStep(connection: Connection, subject: Subject): string {
  if (!isOver(subject.status ?? {}))
    return `To follow it: ${commandOn(connection, 'status --watch', subject)}`;
  return isRun(subject)
    ? `For its findings: ${commandOn(connection, 'report', subject)}`
    : `For its answers: ${commandOn(connection, 'results', subject)}`;
}

function described(connection: Connection, subject: Subject): Outcome {
  const json = summaryOf(subject);
  const { failure, gate, stages, warnings } = json;
  const sections = [
    headline(subject),
    failureSection(failureBesidesGate(json)),
    stagesSection(stages),
    gateSection(gate),
    warningsSection(warnings),
  ];
  return {
    exitCode: EXIT.done,
    json,
    text: (style) => renderPage(sections, style),
    advice:
      failure && !gate ? logsAdvice(connection, subject, failure) : nextStep(connection, subject),
  };
}

const COLUMNS: Column<Subject>[] = [
  { title: 'name', wraps: true, value: ({ metadata }) => metadata.name },
  { title: 'phase', value: (subject) => summaryOf(subject).phase },
  {
    title: 'progress',
    value: (each) => summaryOf(each).progress?.summary ?? summaryOf(each).stage,
  },
  { title: 'reason', value: ({ status: seen }) => (seen?.failure ?? seen?.waiting)?.reason },
  { title: 'age', numeric: true, value: ({ metadata }) => since(metadata.creationTimestamp) },
];

async function overview(connection: Connection): Promise<Outcome> {
  const runs = await listOf(connection, 'BenchmarkRun');
  const pipelines = await listOf(connection, 'Pipeline');
  const sections = [
    { title: 'BenchmarkRuns', lines: grid(COLUMNS, runs) },
    { title: 'Pipelines', lines: grid(COLUMNS, pipelines) },
  ];
  return {
    exitCode: EXIT.done,
    json: { phase: 'Succeeded', runs: runs.map(summaryOf), pipelines: pipelines.map(summaryOf) },
    text: (style) =>
      renderPage(sections, style) ||
      `Namespace ${connection.namespace} has no runs or Pipelines.\n`,
  };
}

import type { Pipeline } from '../../api/pipeline.ts';
import { describe } from '../../kube/objects.ts';
import { type TableColumn, list, type Section, table } from '../../report/blocks.ts';
import { formatDuration } from '../../util/numbers.ts';
import { renderPage } from '../../report/page.ts';
import { isOver, provenanceOf, recordOf } from '../../report/record.ts';
import {
  failureSections,
  outcomeSections,
  stagesSection,
  warningsSection,
} from '../../report/sections.ts';
import { withSideNames } from '../../report/sides.ts';
import { UsageError } from '../../util/errors.ts';
import { secondsSince } from '../../util/time.ts';
import { EXIT, exitCodeOf } from '../errors.ts';
import { progressText, watchRun } from '../remote/cluster-run.ts';
import { type ClusterOptions, connect, type Connection, follow } from '../remote/connection.ts';
import { showPreparation } from '../remote/drive-pipeline.ts';
import {
  commandOn,
  findResource,
  isRun,
  listOf,
  logsAdvice,
  type RunOrPipeline,
} from '../remote/resources.ts';
import { type Outcome, success, type Terminal } from '../terminal.ts';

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
  const resource = await findResource(connection, name);
  if (!options.watch) return described(connection, resource);
  if (isRun(resource)) return watchRun(connection, resource, terminal);
  const ended = await watchPipeline(connection, resource, terminal);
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

export function isTakenUp({ metadata, status: seen }: RunOrPipeline): boolean {
  return seen?.observedGeneration === metadata.generation;
}

function since(timestamp = ''): string {
  return formatDuration(Math.max(0, secondsSince(timestamp, new Date())));
}

function summaryOf(resource: RunOrPipeline) {
  const { phase = 'Pending', waiting, failure, stages, warnings } = resource.status ?? {};
  const own = isRun(resource)
    ? {
        progress: resource.status?.progress,
        gate: resource.status?.gate,
        stopped: resource.status?.stopped,
      }
    : { stage: resource.status?.stage, results: resource.status?.results };
  const { kind, metadata } = resource;
  return { kind, name: metadata.name, phase, ...own, waiting, failure, stages, warnings };
}

function headline(resource: RunOrPipeline): Section {
  const { phase, progress, stage, waiting } = summaryOf(resource);
  const isMeasuring = phase === 'Running' && progress?.percent !== undefined;
  const notes = [
    `Made ${since(resource.metadata.creationTimestamp)} ago.`,
    !resource.status && 'No operator has taken it up; is one running, and watching this namespace?',
    progress && `Progress: ${progress.summary}${isMeasuring ? `, ${progressText(progress)}` : ''}`,
    stage && `Stage: ${stage}`,
    waiting && `Waiting for ${since(waiting.since)} (${waiting.reason}): ${waiting.message}`,
  ];
  const blocks = list(notes.filter((note) => typeof note === 'string'));
  return { title: `${describe(resource)}: ${phase}`, blocks };
}

function nextStep(connection: Connection, resource: RunOrPipeline): string {
  if (!isOver(resource.status ?? {}))
    return `To follow it: ${commandOn(connection, 'status --watch', resource)}`;
  return isRun(resource)
    ? `For its whole report: ${commandOn(connection, 'report', resource)}`
    : `For its answers: ${commandOn(connection, 'results', resource)}`;
}

function described(connection: Connection, resource: RunOrPipeline): Outcome {
  const json = summaryOf(resource);
  const { failure, gate, stages } = json;
  const run = isRun(resource)
    ? withSideNames(recordOf(resource.status ?? {}, provenanceOf(resource.metadata)))
    : undefined;
  const sections = [
    headline(resource),
    ...(run ? outcomeSections(run) : failureSections(failure)),
    stagesSection(stages),
    warningsSection((run ?? json).warnings),
  ];
  return {
    exitCode: EXIT.done,
    json,
    text: (style) => renderPage(sections, style),
    advice:
      failure && !gate ? logsAdvice(connection, resource, failure) : nextStep(connection, resource),
  };
}

/** A run succeeds under an undecided gate, which must not read as a pass. */
function reasonOf(resource: RunOrPipeline): string | undefined {
  const { failure, waiting, gate } = summaryOf(resource);
  const undecided = gate?.outcome === 'undecided' ? 'gate undecided' : undefined;
  return (failure ?? waiting)?.reason ?? undecided;
}

const COLUMNS: TableColumn<RunOrPipeline>[] = [
  { title: 'name', wraps: true, value: ({ metadata }) => metadata.name },
  { title: 'phase', value: (resource) => summaryOf(resource).phase },
  {
    title: 'progress',
    value: (each) => summaryOf(each).progress?.summary ?? summaryOf(each).stage,
  },
  { title: 'reason', value: reasonOf },
  { title: 'age', numeric: true, value: ({ metadata }) => since(metadata.creationTimestamp) },
];

async function overview(connection: Connection): Promise<Outcome> {
  const runs = await listOf(connection, 'BenchmarkRun');
  const pipelines = await listOf(connection, 'Pipeline');
  const sections = [
    { title: 'BenchmarkRuns', blocks: table(COLUMNS, runs) },
    { title: 'Pipelines', blocks: table(COLUMNS, pipelines) },
  ];
  const json = { runs: runs.map(summaryOf), pipelines: pipelines.map(summaryOf) };
  const none = `Namespace ${connection.namespace} has no runs or Pipelines.\n`;
  return success(json, (style) => renderPage(sections, style) || none);
}

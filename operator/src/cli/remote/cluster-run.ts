/** Follows a BenchmarkRun, and gathers its record from its status and its ConfigMaps. */
import type { BenchmarkRun, RunStatus } from '../../api/benchmark-run.ts';
import { forkResultSchema } from '../../api/report.ts';
import {
  isAbridged,
  readSnapshot,
  readWholeStatus,
  snapshotName,
  wholeStatusName,
} from '../../api/run-storage.ts';
import { parseResult } from '../../cluster/jobs/task.ts';
import { isFinished, pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { describe, ref } from '../../kube/objects.ts';
import { counted } from '../../util/numbers.ts';
import { runningEstimate, timeLeft } from '../../report/progress.ts';
import {
  provenanceOf,
  recordOf,
  type RunRecord,
  type Sample,
  samplesOf,
} from '../../report/record.ts';
import { findSides } from '../../report/sides.ts';
import { UsageError } from '../../util/errors.ts';
import { benchOutcome } from '../commands/outcomes.ts';
import { EXIT } from '../errors.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { type ClusterOptions, connect, type Connection, follow } from './connection.ts';
import { showPreparation } from './drive-pipeline.ts';
import { commandOn, findResource, isRun, listOf, logsAdvice } from './resources.ts';

export async function recordOfRun(name: string, options: ClusterOptions): Promise<RunRecord> {
  const connection = connect(options);
  const run = await findResource(connection, name, ['BenchmarkRun']);
  if (!isRun(run)) throw new UsageError(`${name} is a Pipeline, and only a run has a report`);
  return readRecord(connection, run);
}

/** Its finished runs, without their trials. */
export async function recordsOfPipeline(
  name: string,
  options: ClusterOptions,
): Promise<RunRecord[]> {
  const connection = connect(options);
  const { metadata } = await findResource(connection, name);
  const runs = (await listOf(connection, 'BenchmarkRun'))
    .filter(isRun)
    .filter((run) => isFinished(run) && pipelineNameOf(run) === metadata.name);
  const records: RunRecord[] = [];
  for (const run of runs)
    records.push(recordOf(await wholeStatusOf(connection, run), provenanceOf(run.metadata)));
  return records;
}

async function wholeStatusOf(
  { client, namespace }: Connection,
  run: BenchmarkRun,
): Promise<RunStatus> {
  const whole = isAbridged(run.status)
    ? await client.get<ConfigMap>(ref('ConfigMap', namespace, wholeStatusName(run)))
    : undefined;
  return readWholeStatus(whole) ?? run.status ?? {};
}

/** Shows a run's progress until it ends. */
export async function watchRun(
  connection: Connection,
  started: BenchmarkRun,
  terminal: Terminal,
  outcomeOf = benchOutcome,
): Promise<Outcome> {
  terminal.leftRunning = [
    `${describe(started)} goes on`,
    `  to come back to it: ${commandOn(connection, 'status --watch', started)}`,
    `  to stop it: kubectl delete swr ${started.metadata.name} ${connection.flags}`,
  ].join('\n');
  const updates = follow<BenchmarkRun>(connection.client, started, ({ status }) => !!status);
  let run = (await updates.next()).value;
  terminal.onInterrupt = () => interrupted(connection, run, terminal, outcomeOf);
  for (; !isFinished(run); run = (await updates.next()).value) showProgress(terminal, run);
  const { failure, forks = [] } = run.status ?? {};
  const charts = `For charts: ${commandOn(connection, 'report --to report.html', run)}`;
  const advice = logsAdvice(connection, run, failure) ?? (forks.length > 0 ? charts : undefined);
  return { ...outcomeOf(await readRecord(connection, run)), advice };
}

/** The run goes on, and only this report of it is cut short. */
async function interrupted(
  connection: Connection,
  run: BenchmarkRun,
  { leftRunning }: Terminal,
  outcomeOf: (record: RunRecord) => Outcome,
): Promise<Outcome> {
  const record = await readRecord(connection, run);
  const message = ['interrupted', leftRunning].filter(Boolean).join('; ');
  const failure = { stage: 'cli', reason: 'Interrupted', message };
  const cutShort = { ...record, phase: 'Failed', stopped: 'Interrupted', failure } as const;
  return { ...outcomeOf(isFinished(run) ? record : cutShort), exitCode: EXIT.interrupted };
}

/** "40%, about 3 min left". */
export function progressText({
  percent = 0,
  secondsLeft,
}: NonNullable<RunStatus['progress']>): string {
  return `${percent}%${timeLeft(secondsLeft)}`;
}

function showProgress(terminal: Terminal, { metadata, spec, status = {} }: BenchmarkRun): void {
  const { progress, waiting, comparisons = [] } = status;
  if (progress?.forksTotal === undefined || (waiting && waiting.reason !== 'Starting')) {
    showPreparation(terminal, status);
    return;
  }
  terminal.against ??= findSides(recordOf(status, provenanceOf(metadata)))?.against;
  const { forksDone = 0, forksTotal } = progress;
  const total = `${spec.forks ? '' : 'about '}${forksTotal}`;
  const topic = `fork ${Math.min(forksDone + 1, forksTotal)} of ${total}`;
  const details = [progressText(progress), runningEstimate(comparisons)];
  terminal.progress(topic, details.filter(Boolean).join('; '));
}

async function readRecord(connection: Connection, run: BenchmarkRun): Promise<RunRecord> {
  const { client, namespace } = connection;
  const read = (name: string) => client.get<ConfigMap>(ref('ConfigMap', namespace, name));
  const { spec } = run;
  const status = await wholeStatusOf(connection, run);
  const samples: Sample[] = [];
  let lost = 0;
  for (const fork of status.forks ?? []) {
    const configMap = await read(fork.report);
    const result = configMap && parseResult(configMap, forkResultSchema).data;
    if (result) samples.push(...samplesOf(fork, result));
    else lost++;
  }
  const message = `The trials of ${counted(lost, 'fork')} are gone from the cluster. The estimates still include them.`;
  const warnings = [
    ...(status.warnings ?? []),
    ...(lost ? [{ reason: 'TrialsLost', message }] : []),
  ];
  // An inline Pipeline is in the run's own spec.
  const pipelineSpec = spec.pipelineRef && readSnapshot(await read(snapshotName(run)))?.pipeline;
  return recordOf(
    { ...status, warnings },
    { ...provenanceOf(run.metadata), spec, pipelineSpec, samples },
  );
}

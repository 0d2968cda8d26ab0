/** What the forks so far have shown, as status. */
import type { Environment, RunSpec, RunStatus } from '../api/benchmark-run.ts';
import type { GateStatus } from '../api/measurements.ts';
import type { Failure } from '../api/status.ts';
import { LatestValues } from '../util/memo.ts';
import { STAGEWATCH_VERSION } from '../util/version.ts';
import { compare } from './analysis/comparisons.ts';
import { gateOnAxis, gateOnBaseline } from './analysis/gate.ts';
import { storedDatasets, unevenSpread } from './analysis/placement.ts';
import { differingSettings } from './analysis/settings.ts';
import { summarise } from './analysis/summary.ts';
import { warningsOf } from './analysis/warnings.ts';
import type { Experiment } from './design/cell.ts';
import { secondsLeft, shareDone } from './estimate.ts';
import type { ForkWalk } from './forks.ts';
import type { Snapshot } from './snapshot.ts';

/** All that is known of a run's measuring, on a cluster or not. */
export interface Findings {
  spec: RunSpec;
  snapshot: Snapshot;
  experiment: Experiment;
  walk: ForkWalk;
  nodes: Environment['nodes'];
}

export interface Conclusion {
  status: RunStatus;
  failure?: Failure;
  complete?: boolean;
}

export function forkFailure(failure: Omit<Failure, 'stage'>): Failure {
  return { stage: failure.reason === 'AnswerMismatch' ? 'verify' : 'benchmark', ...failure };
}

/** A summary changes when a fork ends, and not with each report of progress. */
const summaries = new LatestValues<ReturnType<typeof summarise>>();

export function describeForks(findings: Findings): RunStatus {
  const { spec, snapshot, experiment, walk } = findings;
  const { ignoreColumns } = spec.verify;
  const markers = Object.fromEntries(
    snapshot.tables.flatMap(({ name, marker }) =>
      marker.kind === 'clean' ? [[name, marker]] : [],
    ),
  );
  return {
    ...snapshot.preparation,
    ...summaries.get(experiment, [snapshot, ...walk.finished.map(({ result }) => result)], () =>
      summarise(experiment, walk.finished, markers),
    ),
    ...(ignoreColumns.length > 0 && { ignoredColumns: ignoreColumns }),
    progress: progressOf(walk),
    environment: environmentOf(findings),
    forks: walk.finished.map(
      ({
        setup,
        round,
        report,
        attempts,
        outcome: { seconds },
        result: { applicationId, verifySeconds },
      }) => ({
        setup,
        round,
        applicationId,
        report,
        seconds,
        verifySeconds,
        attempts,
      }),
    ),
  };
}

/** Verdicts come only now: judging after every fork would be peeking, and would name more false winners. */
export function conclude(findings: Findings, status: RunStatus): Conclusion {
  const { spec, snapshot, experiment, walk } = findings;
  const cells = status.cells ?? [];
  const environment = environmentOf(findings);
  const against =
    spec.baseline &&
    snapshot.baseline &&
    gateOnBaseline(status, snapshot.baseline, {
      maxSlowdownPercent: spec.baseline.maxSlowdownPercent,
      relativeTolerance: spec.verify.relativeTolerance,
    });
  const gate = spec.gate ? gateOnAxis(experiment, cells, spec.gate) : against?.gate;
  const comparisons = [...compare(experiment, cells), ...(against?.comparisons ?? [])];
  const warnings = [
    ...(status.warnings ?? []),
    ...warningsOf(experiment, walk.finished, cells, environment),
    ...unevenSpread(environment.datasets ?? [], snapshot.pipeline.stack.hdfs.datanodes),
    ...(against?.warnings ?? []),
  ];
  const final = { ...status, comparisons, warnings, gate };
  return gate && !gate.passed
    ? { status: final, failure: gateFailure(gate) }
    : { status: final, complete: true };
}

export function gateFailure({ violations }: GateStatus): Failure {
  const lines = violations.slice(0, 10).map(({ cell, message }) => `${cell}: ${message}`);
  return {
    stage: 'gate',
    cell: violations[0]?.cell,
    reason: 'Regression',
    message: lines.join('\n'),
  };
}

function progressOf({ finished, current, left }: ForkWalk): RunStatus['progress'] {
  const forksDone = finished.length;
  const forksTotal = forksDone + left.length;
  const report = current?.state.is === 'running' ? current.state.progress : undefined;
  const share = current?.state.is === 'ended' ? 1 : shareDone(report);
  return {
    summary: `${forksDone}/${forksTotal} forks`,
    forksDone,
    forksTotal,
    percent: Math.floor((100 * (forksDone + share)) / Math.max(1, forksTotal)),
    secondsLeft: current && secondsLeft({ finished, left }, share, report?.expected),
  };
}

function environmentOf({ snapshot, nodes, walk: { finished } }: Findings): Environment {
  const reported = Map.groupBy(
    finished.flatMap(({ result }) => Object.entries(result.versions)),
    ([name]) => name,
  );
  const versions = [...reported].map(
    ([name, entries]) =>
      [name, distinct(entries.map(([, version]) => version)).join(', ')] as const,
  );
  return {
    dataFingerprint: snapshot.dataFingerprint,
    versions: { ...Object.fromEntries(versions), stagewatch: STAGEWATCH_VERSION },
    images: distinct(finished.flatMap(({ outcome }) => outcome.imageId ?? [])),
    settings: differingSettings(finished),
    datasets: storedDatasets(finished),
    nodes,
  };
}

function distinct(values: string[]): string[] {
  return [...new Set(values)].sort();
}

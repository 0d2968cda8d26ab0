/** What the forks so far have shown, as status. */
import type { Environment, RunStatus } from '../api/benchmark-run.ts';
import type { Comparison } from '../api/measurements.ts';
import type { ForkResult } from '../api/report.ts';
import type { Snapshot } from '../api/run-storage.ts';
import type { Failure } from '../api/status.ts';
import type { TaskState } from '../api/task.ts';
import { unknownSettings } from '../api/spark-settings.ts';
import { LatestValues } from '../util/memo.ts';
import { STAGEWATCH_VERSION } from '../util/version.ts';
import { differInSize, inCost, withResources } from './analysis/cost.ts';
import { gateFailure } from './analysis/gate-failure.ts';
import { judge } from './analysis/judge.ts';
import { abridgedMismatches, mismatchesOf, mismatchFailure } from './analysis/mismatches.ts';
import { storedDatasets, unevenSpread } from './analysis/placement.ts';
import { explained } from './analysis/reasons.ts';
import { differingSettings } from './analysis/settings.ts';
import { suiteOf } from './analysis/suite.ts';
import { summarise } from './analysis/summary.ts';
import { warningsOf } from './analysis/warnings.ts';
import type { Design } from './design/cell.ts';
import { forksLeft, secondsLeft, shareDone } from './estimate.ts';
import type { RecordedFork } from './forks.ts';
import { type NextFork, roundSeconds } from './next-fork.ts';

/** All that is known of a run's measuring, on a cluster or not. */
export interface Findings extends Design {
  snapshot: Snapshot;
  finished: RecordedFork[];
  next: NextFork;
  /** Of the fork that is due. */
  state?: TaskState<ForkResult>;
  nodes: Environment['nodes'];
}

export interface Conclusion {
  status: RunStatus;
  failure?: Failure;
  complete?: boolean;
}

export function forkFailure(failure: Omit<Failure, 'stage'>): Failure {
  const isOfAnswer = ['AnswerMismatch', 'AnswerChanges'].includes(failure.reason);
  return { stage: isOfAnswer ? 'verify' : 'benchmark', ...failure };
}

/** A summary changes when a fork ends, and not with each report of progress. */
const summaries = new LatestValues<RunStatus>();

function summaryOf(findings: Findings): RunStatus {
  const { spec, snapshot, experiment, finished } = findings;
  const markers = Object.fromEntries(
    snapshot.tables.flatMap(({ name, marker }) =>
      marker.kind === 'clean' ? [[name, marker]] : [],
    ),
  );
  const summary = summarise(experiment, finished, markers);
  const { comparisons } = judge(findings, summary, finished);
  const mismatches = mismatchesOf(experiment, finished);
  return {
    ...summary,
    cells: withResources(findings, summary.cells, finished),
    ...(mismatches.length > 0 && { mismatches: abridgedMismatches(mismatches) }),
    // A run with given forks spends all its 5% on the look at its end.
    comparisons: spec.forks
      ? comparisons.map(estimateAlone)
      : withTimeNeeded(comparisons, finished),
  };
}

function estimateAlone({
  pValue,
  verdict,
  withheld,
  equivalent,
  forksNeeded,
  ...estimate
}: Comparison): Comparison {
  return estimate;
}

function withTimeNeeded(comparisons: Comparison[], finished: RecordedFork[]): Comparison[] {
  return comparisons.map((comparison) => {
    const { cell, referenceCell, forks = 0, forksNeeded } = comparison;
    if (!forksNeeded) return comparison;
    const seconds = roundSeconds(finished, [{ id: cell }, { id: referenceCell }]);
    return { ...comparison, secondsNeeded: Math.ceil((forksNeeded - forks) * seconds) };
  });
}

export function describeForks(findings: Findings): RunStatus {
  const { spec, snapshot, experiment, finished } = findings;
  const { ignoreColumns } = spec.verify;
  const results = finished.map(({ result }) => result);
  return {
    ...snapshot.preparation,
    ...summaries.get(experiment, [snapshot, ...results], () => summaryOf(findings)),
    ...(ignoreColumns.length > 0 && { ignoredColumns: ignoreColumns }),
    progress: progressOf(findings),
    environment: environmentOf(findings),
    forks: finished.map(({ setup, round, report, attempts, outcome, result }) => ({
      setup,
      round,
      applicationId: result.applicationId,
      report,
      seconds: outcome.seconds,
      verifySeconds: result.verifySeconds,
      attempts,
    })),
  };
}

/** For a run that has no next fork. */
export function conclude(findings: Findings, status: RunStatus): Conclusion {
  const { spec, snapshot, experiment, finished } = findings;
  const { stopped } = findings.next;
  const environment = environmentOf(findings);
  const verdicts = judge(findings, status, finished, stopped !== 'Decided');
  const { comparisons, gate } = verdicts;
  const warnings = [
    ...(status.warnings ?? []),
    ...warningsOf(findings, finished, status.cells ?? [], environment),
    ...unevenSpread(environment.datasets ?? [], snapshot.pipeline.stack.hdfs.datanodes),
    ...unknownSettings(snapshot.pipeline, spec),
    ...verdicts.warnings,
  ];
  const suite = suiteOf(findings, { cells: status.cells ?? [], comparisons }, finished);
  const final = {
    ...status,
    ...(suite.length > 0 && { suite }),
    stopped,
    comparisons: explained(withTimeNeeded(comparisons, finished), finished),
    ...costComparisonsOf(findings, status),
    warnings,
    gate,
  };
  const failure =
    mismatchFailure(mismatchesOf(experiment, finished)) ??
    (gate && gateFailure(gate, (spec.gate ?? spec.baseline)?.strict));
  return failure ? { status: final, failure } : { status: final, complete: true };
}

function costComparisonsOf(findings: Findings, status: RunStatus): RunStatus {
  const { spec, experiment, finished, next } = findings;
  if (!differInSize(experiment, status.cells ?? [])) return {};
  const design = { ...findings, spec: { ...spec, baseline: undefined } };
  const isOver = next.stopped !== 'Decided';
  return { costComparisons: judge(design, status, inCost(findings, finished), isOver).comparisons };
}

function progressOf({ finished, next, state }: Findings): RunStatus['progress'] {
  const left = forksLeft(next);
  const forksDone = finished.length;
  const forksTotal = forksDone + left.length;
  const report = state?.is === 'running' ? state.progress : undefined;
  const share = state?.is === 'ended' ? 1 : shareDone(report);
  return {
    summary: `${forksDone}/${forksTotal} forks`,
    forksDone,
    forksTotal,
    percent: Math.floor((100 * (forksDone + share)) / Math.max(1, forksTotal)),
    secondsLeft: secondsLeft(finished, left, share, report?.expected),
  };
}

function environmentOf({ snapshot, nodes, finished }: Findings): Environment {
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

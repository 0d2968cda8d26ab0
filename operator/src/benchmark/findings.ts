/** What the forks so far have shown, as status. */
import { compare } from '../analysis/comparisons.ts';
import { gateOnAxis, gateOnBaseline } from '../analysis/gate.ts';
import { summarise } from '../analysis/summary.ts';
import { warningsOf } from '../analysis/warnings.ts';
import type { Environment, RunStatus } from '../api/benchmark-run.ts';
import type { GateStatus } from '../api/measurements.ts';
import type { Failure } from '../api/status.ts';
import { toCores } from '../util/units.ts';
import { STAGEWATCH_VERSION } from '../version.ts';
import type { ForkWalk } from './forks.ts';
import type { Measurement, RunStep } from './measure.ts';
import type { Node } from './observe.ts';

const MAX_NODES = 100;

export function describeForks(measurement: Measurement): RunStatus {
  const { snapshot, experiment, walk } = measurement;
  const markers = Object.fromEntries(
    snapshot.tables.flatMap(({ name, marker }) =>
      marker.kind === 'clean' ? [[name, marker]] : [],
    ),
  );
  return {
    ...snapshot.preparation,
    ...summarise(experiment, walk.finished, markers),
    progress: progressOf(walk),
    environment: environmentOf(measurement),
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
export function conclude(measurement: Measurement, status: RunStatus): Omit<RunStep, 'actions'> {
  const { spec, snapshot, experiment, walk } = measurement;
  const cells = status.cells ?? [];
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
    ...warningsOf(experiment, walk.finished, cells, environmentOf(measurement)),
    ...(against?.warnings ?? []),
  ];
  const final = { ...status, comparisons, warnings, gate };
  return gate && !gate.passed
    ? { status: final, failure: gateFailure(gate) }
    : { status: final, complete: true };
}

function gateFailure({ violations }: GateStatus): Failure {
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
  const share =
    current?.state.is === 'ended'
      ? 1
      : Math.min(1, (report?.done ?? 0) / Math.max(1, report?.total ?? 1));
  // A setup's latest fork is the best guide to its next, since only its first checks answers.
  const paceOf = (setup: string): number => {
    const like = finished.findLast((fork) => fork.setup === setup) ?? finished.at(-1);
    return like ? like.outcome.seconds - like.result.verifySeconds : 0;
  };
  const secondsLeft = left.reduce(
    (sum, { setup }, index) => sum + paceOf(setup.name) * (index === 0 ? 1 - share : 1),
    0,
  );
  return {
    summary: `${forksDone}/${forksTotal} forks`,
    forksDone,
    forksTotal,
    percent: Math.floor((100 * (forksDone + share)) / Math.max(1, forksTotal)),
    secondsLeft: forksDone > 0 && current ? Math.max(0, Math.round(secondsLeft)) : undefined,
  };
}

function environmentOf({
  observed: { run, newNodes },
  snapshot,
  walk: { finished },
}: Measurement): Environment {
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
    nodes: [...(run.status?.environment?.nodes ?? []), ...newNodes.map(describeNode)].slice(
      0,
      MAX_NODES,
    ),
  };
}

function describeNode({ metadata, status }: Node): Environment['nodes'][number] {
  const { cpu = '0', memory = '' } = status?.allocatable ?? {};
  const machine = [
    status?.nodeInfo?.architecture,
    metadata.labels?.['node.kubernetes.io/instance-type'],
  ]
    .filter(Boolean)
    .join(' ');
  return { name: metadata.name, cores: toCores(cpu), memory, machine };
}

function distinct(values: string[]): string[] {
  return [...new Set(values)].sort();
}

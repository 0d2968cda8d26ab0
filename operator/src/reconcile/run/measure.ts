/** The next step of a run that has its snapshot. */
import type { RunSpec, RunStatus } from '../../api/benchmark-run.ts';
import { externalsOf } from '../../api/dataset.ts';
import { EVENT_LOG_FOLDER, RUNS_FOLDER } from '../../api/layout.ts';
import { launch } from '../../cluster/controller/actions.ts';
import { convergeServers } from '../../cluster/controller/servers.ts';
import { missing, type Step } from '../../cluster/controller/step.ts';
import { codeFolder } from '../../cluster/jobs/code-snapshot.ts';
import { driverPod } from '../../cluster/jobs/job-pod.ts';
import { buildLaunch, type Work } from '../../cluster/jobs/launch.ts';
import { FORK } from '../../cluster/jobs/task.ts';
import { isMeasuring, pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import { addressesOf, type StackContext } from '../../cluster/stack/context.ts';
import { credentialsName } from '../../cluster/stack/credentials.ts';
import { sparkApplication } from '../../cluster/stack/spark-application.ts';
import type { Experiment } from '../../experiment/design/cell.ts';
import { expand } from '../../experiment/design/matrix.ts';
import { forkOrders } from '../../experiment/design/fork-orders.ts';
import { conclude, describeForks, type Findings, forkFailure } from '../../experiment/findings.ts';
import type { DueFork } from '../../experiment/next-fork.ts';
import type { Snapshot } from '../../experiment/snapshot.ts';
import { LatestValues } from '../../util/memo.ts';
import { stemOf } from '../../util/names.ts';
import { mapValues } from '../../util/records.ts';
import { sum } from '../../util/sum.ts';
import { toSeconds } from '../../util/units.ts';
import { clusterFor, forkObstacle } from './cluster.ts';
import { forkTask, walkForks } from './forks.ts';
import { nodesOf } from './nodes.ts';
import type { ObservedRun } from './observe.ts';

/** Beside its trials, a cell may fill a cache and is run again for its answer. */
const UNTIMED_EXECUTIONS = 3;

interface Measurement extends Findings {
  snapshot: Snapshot;
  observed: ObservedRun;
}

export type RunStep = Step<RunStatus> & { complete?: boolean };

/** Every progress report is a pass, on CPUs that the fork may share. */
const experiments = new LatestValues<Experiment>();

export function measure(observed: ObservedRun, spec: RunSpec, snapshot: Snapshot): RunStep {
  const { run, configMaps, children } = observed;
  const absent = Object.values(snapshot.code).find((name) => !configMaps.has(name));
  if (absent) return { actions: [], status: {}, wait: missing(`ConfigMap/${absent}`) };

  const codes = mapValues(snapshot.code, (name) => configMaps.get(name)?.data ?? {});
  const experiment = experiments.get(
    snapshot,
    [run.metadata.generation, ...Object.values(codes)],
    () => expand(spec, snapshot.pipeline, codes),
  );
  const design = { spec, snapshot, experiment };
  const measurement = {
    ...design,
    observed,
    nodes: nodesOf(observed),
    ...walkForks(run, design, children),
  };
  const status = {
    ...describeForks(measurement),
    pinned: [runFolder(observed), ...snapshot.tables.map(({ folder }) => folder)],
  };
  const { next } = measurement;
  if (next.stopped) return { actions: [], ...conclude(measurement, status) };
  // The pins make the Pipeline hold still, so they are written before anything is started.
  return isMeasuring(run) ? { status, ...advance(measurement, next) } : { status, actions: [] };
}

function runFolder({ run }: ObservedRun): string {
  return `${RUNS_FOLDER}/${run.metadata.uid ?? ''}`;
}

function advance(measurement: Measurement, due: DueFork): Omit<RunStep, 'status'> {
  const { observed, snapshot, state } = measurement;
  const { slot } = due;
  if (state?.is === 'ended') return { actions: [{ do: 'recordOutcome', object: state.job }] };
  if (state?.is === 'failed') return { actions: [], failure: forkFailure(state.failure) };
  const pipelineName = pipelineNameOf(observed.run);
  if (!observed.pipeline) return { actions: [], wait: missing(`Pipeline/${pipelineName}`) };
  if (state?.is !== 'due')
    return { actions: [], wait: state?.is === 'running' ? state.obstacle : undefined };

  const stack = { ...snapshot.pipeline.stack, spark: slot.setup.spark };
  const context = {
    owner: observed.run,
    stem: stemOf(pipelineName),
    credentials: credentialsName(observed.pipeline.pipeline),
    stack,
    externals: externalsOf(snapshot.pipeline.datasets),
    settings: observed.settings,
  };
  const cluster = clusterFor(observed, context, observed.pipeline.children);
  const actions = convergeServers(cluster.ownServers, observed.children);
  const wait = forkObstacle(observed, cluster, observed.pipeline.children);
  if (wait) return { actions, wait };
  return {
    actions: [
      ...actions,
      launch(
        buildLaunch(
          context,
          forkTask(observed.run, due),
          state.attempt,
          forkWork(measurement, context, due, cluster.stem),
        ),
      ),
    ],
  };
}

function forkWork(
  measurement: Measurement,
  context: StackContext,
  due: DueFork,
  cluster: string,
): Work {
  const { observed, snapshot, finished } = measurement;
  const { slot } = due;
  const orders = forkOrders(measurement, due, finished, {
    run: runFolder(observed),
    code: mapValues(snapshot.code, codeFolder),
  });
  const startTimeoutSeconds = toSeconds(snapshot.pipeline.timeouts.start);
  const eventLog = {
    'spark.eventLog.enabled': 'true',
    'spark.eventLog.dir': addressesOf(context).hdfs + EVENT_LOG_FOLDER,
  };
  const spark = sparkApplication(context, {
    name: `${observed.run.metadata.name} ${slot.setup.name} round ${slot.round}`,
    cluster,
    startTimeoutSeconds,
    conf: context.stack.spark.historyServer ? eventLog : {},
  });
  const executions = sum(
    orders.groups.map(
      ({ cells, warmups, repetitions }) =>
        cells.length * (warmups + repetitions + UNTIMED_EXECUTIONS),
    ),
  );
  const trialsSeconds = executions * orders.trialTimeoutSeconds;
  const codes = Object.values(snapshot.code).flatMap((name) => observed.configMaps.get(name) ?? []);
  return {
    instructions: {
      ...orders,
      spark,
      tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
    },
    pod: driverPod(context, FORK, codes),
    deadlineSeconds: trialsSeconds > 0 ? 2 * startTimeoutSeconds + trialsSeconds : undefined,
  };
}

/** The next step of a run that has its snapshot. */
import type { RunSpec, RunStatus } from '../api/benchmark-run.ts';
import { externalsOf } from '../api/dataset.ts';
import { EVENT_LOG_FOLDER, RUNS_FOLDER } from '../api/layout.ts';
import { launch } from '../controller/actions.ts';
import { convergeServers } from '../controller/servers.ts';
import { missing, type Step } from '../controller/step.ts';
import { codeFolder } from '../jobs/code-snapshot.ts';
import { driverPod } from '../jobs/job-pod.ts';
import { buildLaunch, type Work } from '../jobs/launch.ts';
import { credentialsName } from '../stack/credentials.ts';
import { stemOf } from '../stack/names.ts';
import { addressesOf, type Site } from '../stack/site.ts';
import { sparkApplication } from '../stack/spark-application.ts';
import { LatestValues } from '../util/memo.ts';
import { mapValues } from '../util/records.ts';
import { toSeconds } from '../util/units.ts';
import type { Experiment } from './cell.ts';
import { clusterFor, forkObstacle } from './cluster.ts';
import { conclude, describeForks, type Findings, forkFailure } from './findings.ts';
import { type CurrentFork, walkForks } from './forks.ts';
import { isMeasuring, pipelineNameOf } from './lifecycle.ts';
import { expand } from './matrix.ts';
import { nodesOf } from './nodes.ts';
import { FORK, type ObservedRun } from './observe.ts';
import { forkOrders } from './schedule.ts';
import type { Snapshot } from './snapshot.ts';

/** Beside its trials, a cell may fill a cache and is run again for its answer. */
const UNTIMED_EXECUTIONS = 3;

interface Measurement extends Findings {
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
  const measurement = {
    observed,
    spec,
    snapshot,
    experiment,
    nodes: nodesOf(observed),
    walk: walkForks(run, spec, experiment, children),
  };
  const status = {
    ...describeForks(measurement),
    pinned: [runFolder(observed), ...snapshot.tables.map(({ folder }) => folder)],
  };
  const { current } = measurement.walk;
  if (!current) return { actions: [], ...conclude(measurement, status) };
  // The pins make the Pipeline hold still, so they are written before anything is started.
  return isMeasuring(run) ? { status, ...advance(measurement, current) } : { status, actions: [] };
}

function runFolder({ run }: ObservedRun): string {
  return `${RUNS_FOLDER}/${run.metadata.uid ?? ''}`;
}

function advance(
  measurement: Measurement,
  { slot, task, state }: CurrentFork,
): Omit<RunStep, 'status'> {
  const { observed, snapshot } = measurement;
  if (state.is === 'ended') return { actions: [{ do: 'recordOutcome', object: state.job }] };
  if (state.is === 'failed') return { actions: [], failure: forkFailure(state.failure) };
  const pipelineName = pipelineNameOf(observed.run);
  if (!observed.pipeline) return { actions: [], wait: missing(`Pipeline/${pipelineName}`) };
  if (state.is === 'running') return { actions: [], wait: state.obstacle };

  const stack = { ...snapshot.pipeline.stack, spark: slot.setup.spark };
  const site = {
    owner: observed.run,
    stem: stemOf(pipelineName),
    credentials: credentialsName(observed.pipeline.pipeline),
    stack,
    externals: externalsOf(snapshot.pipeline.datasets),
    settings: observed.settings,
  };
  const cluster = clusterFor(observed, site, observed.pipeline.children);
  const actions = convergeServers(cluster.ownServers, observed.children);
  const wait = forkObstacle(observed, cluster, observed.pipeline.children);
  if (wait) return { actions, wait };
  return {
    actions: [
      ...actions,
      launch(
        buildLaunch(site, task, state.attempt, forkWork(measurement, site, slot, cluster.stem)),
      ),
    ],
  };
}

function forkWork(
  { observed, spec, snapshot, experiment, walk }: Measurement,
  site: Site,
  slot: CurrentFork['slot'],
  cluster: string,
): Work {
  const orders = forkOrders(spec, experiment, slot, walk.finished, {
    run: runFolder(observed),
    code: mapValues(snapshot.code, codeFolder),
  });
  const startTimeoutSeconds = toSeconds(snapshot.pipeline.timeouts.start);
  const eventLog = {
    'spark.eventLog.enabled': 'true',
    'spark.eventLog.dir': addressesOf(site).hdfs + EVENT_LOG_FOLDER,
  };
  const spark = sparkApplication(site, {
    name: `${observed.run.metadata.name} ${slot.setup.name} round ${slot.round}`,
    cluster,
    startTimeoutSeconds,
    conf: site.stack.spark.historyServer ? eventLog : {},
  });
  const executions =
    orders.cells.length * (orders.warmups + orders.repetitions + UNTIMED_EXECUTIONS);
  const trialsSeconds = executions * orders.trialTimeoutSeconds;
  const codes = Object.values(snapshot.code).flatMap((name) => observed.configMaps.get(name) ?? []);
  return {
    instructions: {
      ...orders,
      spark,
      tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
    },
    pod: driverPod(site, FORK, codes),
    deadlineSeconds: trialsSeconds > 0 ? 2 * startTimeoutSeconds + trialsSeconds : undefined,
  };
}

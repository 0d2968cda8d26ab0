/** The next step of a run that has its snapshot. */
import type { RunSpec, RunStatus } from '../../api/benchmark-run.ts';
import { outputFolder } from '../../api/layout.ts';
import type { Snapshot } from '../../api/run-storage.ts';
import { launch } from '../../cluster/controller/actions.ts';
import { convergeServers } from '../../cluster/controller/servers.ts';
import { missing, type Step } from '../../cluster/controller/step.ts';
import { buildAttempt } from '../../cluster/jobs/launch.ts';
import { isMeasuring, pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import { stackContextOf } from '../../cluster/stack/servers.ts';
import type { Experiment } from '../../experiment/design/cell.ts';
import { expand } from '../../experiment/design/matrix.ts';
import { conclude, describeForks, forkFailure } from '../../experiment/findings.ts';
import type { DueFork } from '../../experiment/next-fork.ts';
import { LatestValues } from '../../util/memo.ts';
import { mapValues } from '../../util/records.ts';
import { clusterFor, forkObstacle } from './cluster.ts';
import { planForkAttempt, type Measurement } from './fork-attempt.ts';
import { forkTask, walkForks } from './forks.ts';
import { nodesOf, type ObservedRun, runFolder } from './observe.ts';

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
    pinned: [
      runFolder(observed),
      ...snapshot.tables.map(({ folder }) => folder),
      ...(snapshot.pipeline.uploads ?? []).map((digest) => outputFolder('uploads', digest)),
    ],
  };
  const { next } = measurement;
  if (next.stopped) return { actions: [], ...conclude(measurement, status) };
  // The pins make the Pipeline hold still, so they are written before anything is started.
  return isMeasuring(run) ? { status, ...advance(measurement, next) } : { status, actions: [] };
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

  const { pipeline, children: stack } = observed.pipeline;
  const shared = stackContextOf(pipeline, snapshot.pipeline, observed.settings, slot.setup.spark);
  const context = { ...shared, owner: observed.run };
  const cluster = clusterFor(observed, context, stack);
  const actions = convergeServers(cluster.ownServers, observed.children);
  const wait = forkObstacle(observed, cluster, stack);
  if (wait) return { actions, wait };
  const plan = planForkAttempt(measurement, context, due, cluster.stem);
  const attempt = buildAttempt(context, forkTask(observed.run, due), state.attempt, plan);
  return { actions: [...actions, launch(attempt)] };
}

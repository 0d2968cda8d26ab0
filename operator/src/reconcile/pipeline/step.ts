/** The next step of a Pipeline whose inputs are valid. */
import { AWAITING_UPLOAD, type PipelineStatus, STOPPED } from '../../api/pipeline.ts';
import { launch } from '../../cluster/controller/actions.ts';
import type { Children } from '../../cluster/controller/caches.ts';
import { serverObstacle } from '../../cluster/controller/servers.ts';
import type { Step, Wait } from '../../cluster/controller/step.ts';
import { buildAttempt } from '../../cluster/jobs/launch.ts';
import { hasEnded } from '../../cluster/jobs/outcome.ts';
import { isFinished, isMeasuring } from '../../cluster/run-lifecycle.ts';
import { GATEWAY } from '../../cluster/stack/gateway.ts';
import { HDFS_COMPONENTS, serversUsedBy, withComponent } from '../../cluster/stack/servers.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import { missingUpload, type Visit, type Walk } from '../../dataflow/next-stage.ts';
import { describeWalk } from '../../dataflow/status.ts';
import { describe, type KubeObject } from '../../kube/objects.ts';
import { obstacleAt } from '../../kube/readiness.ts';
import { claimHindrance } from './claims.ts';
import { endpointsOf, planStageAttempt } from './environment.ts';
import { desiredOf, type ObservedPipeline } from './observe.ts';
import { holdStill, stopPods, planRetention } from './retention.ts';
import { type Desired, taskOf, walkStages } from './walk.ts';

type Move = Omit<Step<PipelineStatus>, 'status'>;

export function nextPipelineStep(observed: ObservedPipeline, inputs: Inputs): Step<PipelineStatus> {
  const { pipeline, children, runs } = observed;
  const desired = desiredOf(observed, inputs);
  const walk = walkStages(desired);
  const status = {
    ...describeWalk(inputs.spec, walk),
    endpoints: endpointsOf(desired.context, inputs.spec),
  };

  const hindrance = claimHindrance(desired.context, observed.claims);
  if (hindrance) return { status, actions: [], ...hindrance };
  if (pipeline.metadata.annotations?.[STOPPED] !== undefined && runs.every(isFinished))
    return { status, actions: stopPods(desired, children), wait: waitForRestart(pipeline) };
  const measuring = runs.find(isMeasuring);
  if (measuring) {
    return {
      status,
      actions: holdStill(desired, children),
      wait: walk.current && waitForRun(measuring),
    };
  }
  const { servers, actions } = planRetention(desired, walk, children);
  const move = walk.current
    ? advance(desired, walk, walk.current, { servers, children })
    : {
        actions: [],
        wait: uploadWait(desired, walk, { servers, children }) ?? serverObstacle(servers, children),
      };
  return { ...move, status, actions: [...actions, ...move.actions] };
}

function waitForRestart(pipeline: KubeObject): Wait {
  const message = `its pods are stopped; to start them: kubectl annotate swp/${pipeline.metadata.name} ${STOPPED}-`;
  return { object: describe(pipeline), reason: 'Stopped', message, openEnded: true };
}

function waitForRun(run: KubeObject): Wait {
  const object = describe(run);
  const message = `changes wait until ${object} has finished measuring`;
  return { object, reason: 'RunMeasuring', message, openEnded: true };
}

interface Stack {
  servers: KubeObject[];
  children: Children;
}

function advance(desired: Desired, walk: Walk, { stage, state, plan }: Visit, stack: Stack): Move {
  switch (state.is) {
    case 'due': {
      const wait =
        earlierJob(stack.children) ??
        uploadWait(desired, walk, stack) ??
        serverObstacle(serversUsedBy(plan, stack.servers), stack.children);
      if (wait) return { actions: [], wait };
      const work = planStageAttempt(desired.context, desired.inputs, plan);
      const task = taskOf(desired, stage, walk);
      return { actions: [launch(buildAttempt(desired.context, task, state.attempt, work))] };
    }
    case 'running':
      return { actions: [], wait: state.obstacle };
    case 'ended':
      return { actions: [{ do: 'recordOutcome', object: state.job }] };
    case 'failed':
      return { actions: [], failure: { stage, ...state.failure } };
    case 'succeeded':
      return { actions: [] };
  }
}

/** One Job at a time, so that a probe never looks at HDFS while something still writes to it. */
function earlierJob({ jobs }: Children): Wait | undefined {
  const job = jobs.find((candidate) => !hasEnded(candidate));
  if (!job) return undefined;
  return job.metadata.deletionTimestamp
    ? obstacleAt(job, 'Stopping', 'is stopping')
    : { ...obstacleAt(job, 'Busy', 'is finishing first'), openEnded: true };
}

function uploadWait(
  { inputs }: Desired,
  walk: Walk,
  { servers, children }: Stack,
): Wait | undefined {
  const missing = missingUpload(inputs.spec, walk);
  if (!missing) return undefined;
  const message = `the ${missing.what} are not in HDFS; stagewatch run uploads them`;
  const way = withComponent(servers, [GATEWAY, ...HDFS_COMPONENTS]);
  return (
    serverObstacle(way, children) ?? { object: missing.object, reason: AWAITING_UPLOAD, message }
  );
}

/** The next step of a Pipeline whose inputs are valid. */
import type { PipelineStatus } from '../api/pipeline.ts';
import { isMeasuring } from '../benchmark/lifecycle.ts';
import { type Action, applyChanged, findSame, launch, removeAll } from '../controller/actions.ts';
import type { Children } from '../controller/caches.ts';
import { convergeServers, serverObstacle } from '../controller/servers.ts';
import type { Step, Wait } from '../controller/step.ts';
import { CODE, codeSnapshot } from '../jobs/code-snapshot.ts';
import { buildLaunch } from '../jobs/launch.ts';
import { hasEnded } from '../jobs/outcome.ts';
import { TASK_REVISION } from '../jobs/task.ts';
import { describe, type KubeObject } from '../kube/objects.ts';
import { GATEWAY } from '../stack/gateway.ts';
import type { Inputs } from './inputs.ts';
import { groundOf, type ObservedPipeline } from './observe.ts';
import { HDFS_COMPONENTS, pipelineServers, serversUsedBy, withComponent } from './servers.ts';
import { describeWalk } from './status.ts';
import { stageWork } from './venue.ts';
import { type Ground, type Visit, type Walk, walkStages } from './walk.ts';

export const AWAITING_UPLOAD = 'AwaitingUpload';

type Move = Omit<Step<PipelineStatus>, 'status'>;

export function nextStep(observed: ObservedPipeline, inputs: Inputs): Step<PipelineStatus> {
  const { children, runs } = observed;
  const ground = groundOf(observed, inputs);
  const walk = walkStages(ground);
  const status = describeWalk(ground.site, inputs.spec, walk);

  const measuring = runs.find(isMeasuring);
  if (measuring) {
    // A run that resumes may find an ingest under way, and waits for it.
    const ingesting = walk.current?.stage === 'ingest' && walk.current.state.is === 'running';
    return {
      status,
      ...holdStill(pipelineServers(ground.site, inputs, ingesting), children, walk, measuring),
    };
  }

  const servers = pipelineServers(
    ground.site,
    inputs,
    inputs.spec.stack.nifi.keepRunning || ingestIsAhead(walk),
  );
  const code = codeSnapshot(ground.site.owner, inputs.code);
  const upkeep = [
    ...removeAll(outdated(children, ground.revision, code)),
    ...convergeServers(servers, children),
    ...applyChanged([code], children.configMaps),
  ];
  const move = walk.current
    ? advance(ground, walk, walk.current, { servers, children })
    : finish(servers, children);
  return { ...move, status, actions: [...upkeep, ...move.actions] };
}

/** Under a measuring run, only NiFi is stopped and lost servers are replaced. */
function holdStill(servers: KubeObject[], children: Children, walk: Walk, run: KubeObject): Move {
  const lost = servers.filter((server) => !findSame(children.servers, server));
  const actions = applyChanged(
    [...new Set([...lost, ...withComponent(servers, ['nifi'])])],
    children.servers,
  );
  if (!walk.current) return { actions };
  const object = describe(run);
  return {
    actions,
    wait: {
      object,
      reason: 'RunMeasuring',
      message: `changes wait until ${object} has finished measuring`,
      openEnded: true,
    },
  };
}

/** NiFi is slow to start, so it starts while the generators run. */
function ingestIsAhead(walk: Walk): boolean {
  const { current } = walk;
  if (!current || current.state.is === 'failed' || missingUpload(walk)) return false;
  return current.stage === 'generate' || current.stage === 'ingest';
}

function missingUpload({ outputs, markers }: Walk): string | undefined {
  return outputs?.datasets.find(
    ({ staged, raw }) => staged?.kind === 'uploads' && !markers[staged.path] && !markers[raw.path],
  )?.dataset.name;
}

function outdated(
  { jobs, reports, configMaps }: Children,
  revision: string,
  code: KubeObject,
): KubeObject[] {
  return [
    ...[...jobs, ...reports].filter(
      ({ metadata }) => metadata.labels?.[TASK_REVISION] !== revision,
    ),
    ...withComponent(configMaps, [CODE]).filter(
      ({ metadata }) => metadata.name !== code.metadata.name,
    ),
  ];
}

function finish(servers: KubeObject[], children: Children): Move {
  return { actions: [], wait: serverObstacle(servers, children) };
}

interface Stack {
  servers: KubeObject[];
  children: Children;
}

function advance(
  ground: Ground,
  walk: Walk,
  { stage, task, state, instructions }: Visit,
  stack: Stack,
): Move {
  switch (state.is) {
    case 'due': {
      const wait =
        earlierJob(stack.children) ??
        uploadWait(walk, stack) ??
        serverObstacle(serversUsedBy(stage, stack.servers), stack.children);
      const attempt = (): Action =>
        launch(
          buildLaunch(
            ground.site,
            task,
            state.attempt,
            stageWork(ground.site, ground.inputs, instructions),
          ),
        );
      return wait ? { actions: [], wait } : { actions: [attempt()] };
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
  return (
    job && {
      object: describe(job),
      reason: 'Stopping',
      message: `${describe(job)} of an earlier revision is stopping`,
    }
  );
}

function uploadWait(walk: Walk, { servers, children }: Stack): Wait | undefined {
  const dataset = missingUpload(walk);
  if (dataset === undefined) return undefined;
  const message = `the files of dataset ${dataset} are not in HDFS; stagewatch run uploads them`;
  const way = withComponent(servers, [GATEWAY, ...HDFS_COMPONENTS]);
  return (
    serverObstacle(way, children) ?? {
      object: `Dataset/${dataset}`,
      reason: AWAITING_UPLOAD,
      message,
    }
  );
}

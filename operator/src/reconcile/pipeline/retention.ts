/** Which servers a Pipeline keeps, and which of its earlier work. */
import type { PipelineSpec } from '../../api/pipeline.ts';
import {
  type Action,
  applyChanged,
  findSame,
  removeAll,
} from '../../cluster/controller/actions.ts';
import type { Children } from '../../cluster/controller/caches.ts';
import { convergeServers } from '../../cluster/controller/servers.ts';
import { CODE, codeSnapshot } from '../../cluster/jobs/code-snapshot.ts';
import { hasEnded } from '../../cluster/jobs/outcome.ts';
import { isAtWork, TASK_REVISION } from '../../cluster/jobs/task.ts';
import { pipelineServers, withComponent } from '../../cluster/stack/servers.ts';
import { missingUpload, type Walk } from '../../dataflow/next-stage.ts';
import { ingestEngine } from '../../dataflow/reading.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { isWorkload, scaledToZero } from '../../kube/readiness.ts';
import { differOnlyInRequest } from './inputs.ts';
import type { Desired } from './walk.ts';

export interface Retention {
  servers: KubeObject[];
  actions: Action[];
}

export function planRetention(
  { context, inputs, revision }: Desired,
  walk: Walk,
  children: Children,
): Retention {
  const { spec } = inputs;
  const nifiRuns =
    ingestEngine(spec) === 'nifi' &&
    (spec.stack.nifi.keepRunning || needsNifi(spec, walk, children));
  const servers = pipelineServers(context, inputs, nifiRuns);
  const code = codeSnapshot(context.owner, inputs.code);
  const oldCode = withComponent(children.configMaps, [CODE]).filter(
    (copy) => !findSame([code], copy),
  );
  const actions = [
    ...removeAll([...outdatedAttempts(children, revision), ...oldCode]),
    ...convergeServers(servers, children),
    ...applyChanged([code], children.configMaps),
  ];
  return { servers, actions };
}

/**
 * Under a measuring run, NiFi is stopped, lost servers are replaced, and nothing else changes.
 * A run that resumes may find a Job under way: one that is at work may end, and any other goes.
 */
export function holdStill({ context, inputs }: Desired, children: Children): Action[] {
  const unfinished = children.jobs.filter((job) => !hasEnded(job));
  const { working = [], idle = [] } = Object.groupBy(unfinished, (job) =>
    isAtWork(job, children.pods) ? 'working' : 'idle',
  );
  const nifiRuns =
    ingestEngine(inputs.spec) === 'nifi' && withComponent(working, ['ingest']).length > 0;
  const servers = pipelineServers(context, inputs, nifiRuns);
  const lost = servers.filter((server) => !findSame(children.servers, server));
  const toApply = new Set([...lost, ...withComponent(servers, ['nifi'])]);
  return [...removeAll(idle), ...applyChanged([...toApply], children.servers)];
}

/** Every workload stays, since an inline Pipeline's volumes would go with theirs. */
export function stopPods({ context, inputs }: Desired, children: Children): Action[] {
  const idle = pipelineServers(context, inputs, false).filter(isWorkload).map(scaledToZero);
  return [
    ...removeAll(children.jobs.filter((job) => !hasEnded(job))),
    ...applyChanged(idle, children.servers),
  ];
}

/** NiFi is slow to start, so it starts while files are generated or fetched, and a probe does not stop it. */
function needsNifi(spec: PipelineSpec, walk: Walk, { workloads }: Children): boolean {
  const { current } = walk;
  if (!current || current.state.is === 'failed' || missingUpload(spec, walk)) return false;
  if (!['probe', 'pin'].includes(current.stage))
    return ['generate', 'fetch', 'ingest'].includes(current.stage);
  return withComponent(workloads, ['nifi']).some(({ spec }) => spec?.replicas !== 0);
}

/** Asking again does not throw away hours of work: a Job that is still wanted may end first. */
function outdatedAttempts({ jobs, reports, pods }: Children, revision: string): KubeObject[] {
  const revisionOf = ({ metadata }: KubeObject): string => metadata.labels?.[TASK_REVISION] ?? '';
  const spared = jobs
    .filter((job) => isAtWork(job, pods) && differOnlyInRequest(revisionOf(job), revision))
    .map(({ metadata }) => metadata.name);
  return [...jobs, ...reports].filter(
    (object) => revisionOf(object) !== revision && !spared.includes(object.metadata.name),
  );
}

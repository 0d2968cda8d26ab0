import type { V1Node } from '@kubernetes/client-node';
import { type BenchmarkRun, type Environment, runSpecSchema } from '../../api/benchmark-run.ts';
import { RUNS_FOLDER } from '../../api/layout.ts';
import type { Pipeline } from '../../api/pipeline.ts';
import { readSnapshot, type Snapshot, snapshotName } from '../../api/run-storage.ts';
import type { KubeJob } from '../../api/task.ts';
import type { Caches, Children } from '../../cluster/controller/caches.ts';
import { hasEnded } from '../../cluster/jobs/outcome.ts';
import { FORK } from '../../cluster/jobs/task.ts';
import { isMeasuring, pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import type { Settings } from '../../cluster/settings.ts';
import { withComponent } from '../../cluster/stack/servers.ts';
import { hasStatus, type KubeClient } from '../../kube/client.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { controllerUid, type Manifest, ref } from '../../kube/objects.ts';
import type { Pod } from '../../kube/readiness.ts';
import { toCores } from '../../util/units.ts';
import { configMapsOf } from '../pipeline/inputs.ts';
import { type ObservedPipeline, observePipeline } from '../pipeline/observe.ts';

export type Node = Manifest<V1Node>;

export interface ObservedRun {
  run: BenchmarkRun;
  /** In every namespace, since they share one queue. */
  allRuns: BenchmarkRun[];
  /** Forks of other runs that go on. One that is being deleted may never finish that, on a dead node. */
  otherForks: KubeJob[];
  children: Children;
  pipeline?: ObservedPipeline;
  /** All the Pipelines of its namespace. */
  neighbours: Pipeline[];
  snapshot?: Snapshot;
  /** Those that the spec or the snapshot names, and that exist. */
  configMaps: Map<string, ConfigMap>;
  /** Nodes that hold an executor and are not in the status yet. */
  newNodes: Node[];
  settings: Settings;
}

export async function observeRun(
  client: KubeClient,
  caches: Caches,
  settings: Settings,
  run: BenchmarkRun,
): Promise<ObservedRun> {
  const { namespace, uid } = run.metadata;
  const found = caches.pipelines.get(namespace, pipelineNameOf(run));
  const pipeline = found && (await observePipeline(caches, settings, found));
  const children = await caches.childrenOf(run);
  const snapshot = readSnapshot(
    (await caches.readConfigMaps(namespace, [snapshotName(run)])).get(snapshotName(run)),
  );
  return {
    run,
    allRuns: caches.runs.list(),
    otherForks: withComponent(caches.allJobs(), [FORK]).filter(
      (job) => controllerUid(job) !== uid && !hasEnded(job) && !job.metadata.deletionTimestamp,
    ),
    children,
    pipeline,
    neighbours: caches.pipelines.list().filter(({ metadata }) => metadata.namespace === namespace),
    snapshot,
    configMaps: await caches.readConfigMaps(
      namespace,
      snapshot ? Object.values(snapshot.code) : namedConfigMaps(run),
    ),
    newNodes: isMeasuring(run)
      ? await readNewNodes(client, run, executorPods(children, pipeline))
      : [],
    settings,
  };
}

export function namedConfigMaps({ spec }: BenchmarkRun): string[] {
  const codeAxis = runSpecSchema.safeParse(spec).data?.matrix.code ?? [];
  return [...configMapsOf(spec.pipeline), ...codeAxis.map(({ configMap }) => configMap)];
}

function executorPods(own: Children, pipeline: ObservedPipeline | undefined): Pod[] {
  const pods = withComponent(own.pods, ['worker', 'executor']);
  const usesPipelineWorkers = pods.length === 0 && own.jobs.some((job) => !hasEnded(job));
  return usesPipelineWorkers ? withComponent(pipeline?.children.pods ?? [], ['worker']) : pods;
}

async function readNewNodes(client: KubeClient, run: BenchmarkRun, pods: Pod[]): Promise<Node[]> {
  const names = new Set(pods.flatMap(({ spec }) => spec?.nodeName ?? []));
  for (const { name } of run.status?.environment?.nodes ?? []) names.delete(name);
  try {
    const nodes = await Promise.all(
      [...names].map((name) => client.get<Node>(ref('Node', '', name))),
    );
    return nodes.filter((node) => node !== undefined);
  } catch (error) {
    // An operator that may not read nodes still measures; it only cannot say on what.
    if (hasStatus(error, 403)) return [];
    throw error;
  }
}

export function runFolder({ run }: ObservedRun): string {
  return `${RUNS_FOLDER}/${run.metadata.uid ?? ''}`;
}

const MAX_NODES = 100;

/** Those that a run's executors have been seen on so far. */
export function nodesOf({ run, newNodes }: ObservedRun): Environment['nodes'] {
  const known = run.status?.environment?.nodes ?? [];
  return [...known, ...newNodes.map(describeNode)].slice(0, MAX_NODES);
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

/** What a run will cost, worked out from the very objects that the operator would make for it. */
import type { V1PodSpec, V1StatefulSet } from '@kubernetes/client-node';
import { MIN_FORKS, type RunSpec } from '../api/benchmark-run.ts';
import { isInPlace } from '../api/dataset.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import { isJob } from '../api/query.ts';
import { stagesOf } from '../dataflow/next-stage.ts';
import { ingestEngine } from '../dataflow/reading.ts';
import type { Experiment } from '../experiment/design/cell.ts';
import { type KubeObject, type Manifest, typeOf } from '../kube/objects.ts';
import { sum } from '../util/sum.ts';
import { toCores, toMebibytes } from '../util/units.ts';
import { driverPod, stagePod, submitterPod } from './jobs/job-pod.ts';
import { settingsSchema } from './settings.ts';
import type { StackContext } from './stack/context.ts';
import { podTemplate } from './stack/pod.ts';
import { pipelineServers, stackContextOf } from './stack/servers.ts';
import { executorTemplate } from './stack/spark-application.ts';
import { sparkClusterObjects, workerShape } from './stack/spark-servers.ts';

const CHART_DEFAULTS = settingsSchema.parse({
  images: { operator: '-', spark: '-', hdfs: '-', nifi: '-', redis: '-' },
  lease: { namespace: '', name: '' },
});

export interface Executions {
  /** Warm-ups and timed trials; the least, where the run chooses any count. */
  trials: number;
  /** Only the collect sink leaves rows to check; with any other, a cell runs once more. */
  answerChecks: number;
  /** The Pipeline answers each of its queries once, unless it already has. */
  queryStage: number;
  total: number;
}

/** As pods and claims request them. */
export interface Resources {
  cores: number;
  memoryMi: number;
  storageMi: number;
}

export function executionsOf(
  spec: RunSpec,
  { cells }: Experiment,
  pipeline: PipelineSpec,
): Executions {
  const runnable = cells.filter(({ form }) => !('notApplicable' in form));
  const { forks = MIN_FORKS, warmups = 0, repetitions = 1 } = spec;
  const counts = {
    trials: runnable.length * forks * (warmups + repetitions),
    answerChecks: runnable.filter(({ query }) => query.sink !== 'collect').length,
    queryStage: stagesOf(pipeline).includes('query')
      ? pipeline.queries.filter((query) => !isJob(query)).length
      : 0,
  };
  return { ...counts, total: sum(Object.values(counts)) };
}

/** The most of each resource at any one time: while the data is prepared, or under any setup. */
export function peakOf(
  { setups }: Experiment,
  pipeline: PipelineSpec,
  settings = CHART_DEFAULTS,
): Resources {
  const metadata = { name: 'study', namespace: 'default', uid: '-' };
  const owner = { ...typeOf('Pipeline'), metadata };
  const context = stackContextOf(owner, pipeline, settings);
  const inputs = { spec: pipeline, code: {}, sourceVersion: '' };
  const servers = (nifiRuns: boolean) =>
    pipelineServers(context, inputs, nifiRuns).flatMap(ofServer);
  const usesNifi = ingestEngine(pipeline) === 'nifi' && !pipeline.datasets.every(isInPlace);
  const { keepRunning } = pipeline.stack.nifi;
  // NiFi starts while rows are generated.
  const generates = pipeline.datasets.some(({ source }) => source.generate);
  const ingestJob = ofPod(podTemplate(context, stagePod(context, 'ingest', { mounts: [] })).spec);
  const moments = [
    [...servers(usesNifi), generates ? ofDriver(context) : ingestJob],
    [...servers(keepRunning), ...ofApplication(context, context)],
    ...setups.map(({ spark }) => [
      ...servers(false),
      ...ofApplication(stackContextOf(owner, pipeline, settings, spark), context),
    ]),
  ];
  const peak = (resource: keyof Resources): number =>
    Math.max(...moments.map((parts) => sum(parts.map((part) => part[resource]))));
  return {
    cores: Math.round(peak('cores') * 1000) / 1000,
    memoryMi: peak('memoryMi'),
    storageMi: peak('storageMi'),
  };
}

/** The driver, and whatever executors the Pipeline's own workers cannot give it. */
function ofApplication(context: StackContext, pipeline: StackContext): Resources[] {
  const { mode, workers } = context.stack.spark;
  if (mode === 'kubernetes')
    return [
      ofDriver(context),
      ...Array<Resources>(workers).fill(ofPod(executorTemplate(context).spec)),
    ];
  const own = pipeline.stack.spark;
  const isServed =
    own.mode === 'standalone' &&
    own.workers >= workers &&
    workerShape(context) === workerShape(pipeline);
  return [
    ofDriver(context),
    ...(isServed ? [] : sparkClusterObjects(context, 'own').flatMap(ofServer)),
  ];
}

function ofDriver(context: StackContext): Resources {
  const pod = context.runsJobs ? submitterPod : driverPod;
  return ofPod(podTemplate(context, pod(context, 'driver', [])).spec);
}

function ofServer(server: KubeObject): Resources[] {
  const { spec } = server as Manifest<V1StatefulSet>;
  if (!spec?.replicas) return [];
  const pod = ofPod(spec.template.spec);
  const claims = (spec.volumeClaimTemplates ?? []).map(
    ({ spec: claim }) => claim?.resources?.requests?.storage,
  );
  return Array<Resources>(spec.replicas).fill({
    ...pod,
    storageMi: pod.storageMi + sizeOf(claims),
  });
}

/** No init container but a sidecar asks for more than the containers that follow it. */
function ofPod(pod: V1PodSpec | undefined): Resources {
  const sidecars = (pod?.initContainers ?? []).filter(({ restartPolicy }) => restartPolicy);
  const requests = [...sidecars, ...(pod?.containers ?? [])].map(
    ({ resources }) => resources?.requests ?? {},
  );
  const claims = (pod?.volumes ?? []).map(
    ({ ephemeral }) => ephemeral?.volumeClaimTemplate?.spec.resources?.requests?.storage,
  );
  return {
    cores: sum(requests.map(({ cpu = '0' }) => toCores(cpu))),
    memoryMi: sizeOf(requests.map(({ memory }) => memory)),
    storageMi: sizeOf([...requests.map((each) => each['ephemeral-storage']), ...claims]),
  };
}

function sizeOf(quantities: (string | undefined)[]): number {
  return sum(quantities.map((quantity) => toMebibytes(quantity ?? '')));
}

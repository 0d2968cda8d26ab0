import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import type { Pipeline } from '../../api/pipeline.ts';
import type { Caches, Children } from '../../cluster/controller/caches.ts';
import { pinnedBy, pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import type { Settings } from '../../cluster/settings.ts';
import { stackContextOf } from '../../cluster/stack/servers.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { isNamedFor } from './claims.ts';
import { configMapsOf, type Resolution, resolveInputs, revisionOf } from './inputs.ts';
import type { Desired } from './walk.ts';

export interface ObservedPipeline {
  pipeline: Pipeline;
  resolution: Resolution;
  revision: string;
  children: Children;
  /** Those with the names that its servers' volumes get. */
  claims: KubeObject[];
  /** Those that measure this Pipeline. */
  runs: BenchmarkRun[];
  settings: Settings;
}

export async function observePipeline(
  caches: Caches,
  settings: Settings,
  pipeline: Pipeline,
): Promise<ObservedPipeline> {
  const { namespace, name } = pipeline.metadata;
  const resolution = resolveInputs(
    pipeline.spec,
    await caches.readConfigMaps(namespace, configMapsOf(pipeline.spec)),
  );
  return {
    pipeline,
    resolution,
    revision: revisionOf(pipeline, resolution.inputs),
    children: await caches.childrenOf(pipeline),
    claims: caches.claims.list().filter((claim) => isNamedFor(claim, pipeline)),
    runs: caches.runs
      .list()
      .filter((run) => run.metadata.namespace === namespace && pipelineNameOf(run) === name),
    settings,
  };
}

export function desiredOf(
  { pipeline, revision, children, runs, settings }: ObservedPipeline,
  inputs: Inputs,
): Desired {
  const earlier = pipeline.status?.revision === revision ? pipeline.status.stages : [];
  return {
    context: stackContextOf(pipeline, inputs.spec, settings),
    inputs,
    revision,
    attempts: children,
    pinned: runs.flatMap(pinnedBy),
    sweepWasSkipped:
      earlier?.some(({ name, state }) => name === 'sweep' && state === 'Skipped') ?? false,
  };
}

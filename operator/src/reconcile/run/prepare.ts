/** Brings an admitted run's Pipeline up to date, and then takes the snapshot. */
import type { BenchmarkRun, RunSpec, RunStatus } from '../../api/benchmark-run.ts';
import { migrateRun } from '../../api/migration.ts';
import { type Pipeline, REQUESTED_BY } from '../../api/pipeline.ts';
import { type Snapshot, SNAPSHOT_KEY, snapshotName } from '../../api/run-storage.ts';
import type { Action } from '../../cluster/controller/actions.ts';
import { invalidSpec, type Step, type Wait } from '../../cluster/controller/step.ts';
import { codeSnapshot } from '../../cluster/jobs/code-snapshot.ts';
import { pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import { childMetadata, childOf } from '../../cluster/stack/names.ts';
import { sparkImage } from '../../cluster/stack/spark-pod.ts';
import { measuredData } from '../../experiment/snapshot.ts';
import { isTrue } from '../../kube/conditions.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { controllerUid, describe, typeOf } from '../../kube/objects.ts';
import { obstacleAt } from '../../kube/readiness.ts';
import { pack } from '../../util/json.ts';
import { desiredOf, type ObservedPipeline } from '../pipeline/observe.ts';
import { walkStages } from '../pipeline/walk.ts';
import type { ObservedRun } from './observe.ts';
import type { Prerequisites } from './prerequisites.ts';

export function prepare(
  { run, pipeline: observed }: ObservedRun,
  spec: RunSpec,
  prerequisites: Prerequisites,
): Step<RunStatus> {
  const request = { [REQUESTED_BY]: run.metadata.uid ?? '' };
  const pending = (...actions: Action[]): Step<RunStatus> => ({
    actions,
    status: { progress: { summary: 'preparing' } },
  });
  if (!observed || (spec.pipeline && controllerUid(observed.pipeline) !== run.metadata.uid)) {
    return pending({ do: 'apply', object: inlinePipeline(run, request) });
  }
  const { pipeline, revision } = observed;
  // Only a new probe can tell whether the sources have changed.
  if (pipeline.metadata.annotations?.[REQUESTED_BY] !== run.metadata.uid)
    return pending({ do: 'annotate', object: pipeline, annotations: request });
  if (pipeline.status?.revision !== revision) return pending();

  const { stages, datasets, warnings, failure, stage = 'stack' } = pipeline.status;
  const status = { stages, datasets, warnings, progress: { summary: stage } };
  if (failure) return { actions: [], status, failure };
  if (!isTrue(pipeline, 'Ready')) return { actions: [], status, wait: waitFor(pipeline) };
  return { status, ...takeSnapshot(run, observed, prerequisites) };
}

function inlinePipeline(run: BenchmarkRun, annotations: Record<string, string>): Pipeline {
  return {
    ...typeOf('Pipeline'),
    metadata: { ...childMetadata(run, pipelineNameOf(run), 'pipeline'), annotations },
    spec: run.spec.pipeline,
  };
}

/** The Pipeline has deadlines of its own. */
function waitFor(pipeline: Pipeline): Wait {
  const { waiting, stage = 'a stage' } = pipeline.status ?? {};
  const cause = waiting ?? obstacleAt(pipeline, 'PipelineRunning', `is running ${stage}`);
  return { ...cause, openEnded: true };
}

function takeSnapshot(
  run: BenchmarkRun,
  observed: ObservedPipeline,
  { inputs, codes, baseline }: Prerequisites,
): Omit<Step<RunStatus>, 'status'> {
  const desired = desiredOf(observed, inputs);
  const { outputs, markers, current } = walkStages(desired);
  if (!outputs || current) return { actions: [] };

  const { tables, dataFingerprint } = measuredData(outputs, markers);
  if (baseline && baseline.status?.environment?.dataFingerprint !== dataFingerprint) {
    const message = `${describe(baseline)} was measured on other data, so its timings say nothing of this run's`;
    const problem = { path: ['spec', 'baseline', 'runRef'], message };
    return { actions: [], failure: { ...invalidSpec([problem]), reason: 'BaselineDataDiffers' } };
  }
  const copies = Object.entries(codes).map(([name, code]) => ({
    name,
    configMap: codeSnapshot(run, code),
  }));
  const { stack } = inputs.spec;
  const { stages, datasets, warnings } = observed.pipeline.status ?? {};
  const snapshot: Snapshot = {
    version: 1,
    // An upgrade of the chart in mid-run must not change the Spark that is measured.
    pipeline: {
      ...inputs.spec,
      stack: { ...stack, spark: { ...stack.spark, image: sparkImage(desired.context) } },
    },
    code: Object.fromEntries(copies.map(({ name, configMap }) => [name, configMap.metadata.name])),
    tables,
    dataFingerprint,
    preparation: { stages, datasets, warnings },
    seed: String(run.spec.seed ?? run.metadata.uid),
    baseline: baseline && figuresOf(baseline),
  };
  const objects = [...copies.map(({ configMap }) => configMap), snapshotConfigMap(run, snapshot)];
  return { actions: objects.map((object) => ({ do: 'apply', object })) };
}

function figuresOf({ status = {}, spec }: BenchmarkRun): Snapshot['baseline'] {
  const { cells, answers, environment } = migrateRun(status, spec);
  return { cells, answers, environment };
}

function snapshotConfigMap(run: BenchmarkRun, snapshot: Snapshot): ConfigMap {
  const configMap = childOf(run, 'ConfigMap', snapshotName(run), 'snapshot');
  return { ...configMap, immutable: true, binaryData: { [SNAPSHOT_KEY]: pack(snapshot) } };
}

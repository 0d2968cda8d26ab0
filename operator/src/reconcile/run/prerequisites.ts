/** What must exist and be valid before a run joins the queue, and again before its snapshot. */
import { type BenchmarkRun, EXPECTS_PIPELINE, type RunSpec } from '../../api/benchmark-run.ts';
import type { Code } from '../../api/code.ts';
import { definitionOf, type Pipeline } from '../../api/pipeline.ts';
import { isAbridged } from '../../api/run-storage.ts';
import type { Failure } from '../../api/status.ts';
import { invalidSpec, missing, type Wait } from '../../cluster/controller/step.ts';
import { isFinished } from '../../cluster/run-lifecycle.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import { PIPELINE_CODE } from '../../experiment/design/cell.ts';
import { checkRun, checkSize } from '../../experiment/design/check-run.ts';
import { isTrue } from '../../kube/conditions.ts';
import { describe } from '../../kube/objects.ts';
import { obstacleAt } from '../../kube/readiness.ts';
import { blamedFor } from '../pipeline/decide.ts';
import { differOnlyInRequest, resolveInputs } from '../pipeline/inputs.ts';
import type { ObservedRun } from './observe.ts';

/** A Pipeline and its code are two writes, and may disagree between them. */
const EDIT_SECONDS = 20;

/** Waits that only a person can end. A lack of room is not one: more runs would only add to it. */
export const STUCK = [
  'ErrImagePull',
  'ErrImageNeverPull',
  'ImagePullBackOff',
  'InvalidImageName',
  'CreateContainerConfigError',
  'NameTaken',
];

export interface Prerequisites {
  inputs: Inputs;
  codes: Record<string, Code>;
  baseline?: BenchmarkRun;
}

export interface Hindrance {
  wait?: Wait;
  failure?: Failure;
}

export function prerequisitesOf(observed: ObservedRun, spec: RunSpec): Prerequisites | Hindrance {
  const { inputs, wait, failure } = pipelineInputs(observed, spec);
  const tooLarge = checkSize(spec, inputs?.spec);
  if (tooLarge.length > 0) return { failure: invalidSpec(tooLarge) };
  if (!inputs) return { wait, failure };
  const unusable = unexpectedPipeline(observed, inputs) ?? stuckPipeline(observed);
  if (unusable) return { wait: unusable };

  const codes = { [PIPELINE_CODE]: inputs.code } as Record<string, Code>;
  for (const { name, configMap } of spec.matrix.code ?? []) {
    const found = observed.configMaps.get(configMap);
    if (!found) return { wait: missing(`ConfigMap/${configMap}`) };
    codes[name] = found.data ?? {};
  }
  const problems = checkRun(spec, inputs.spec, codes);
  if (problems.length > 0) return { failure: invalidSpec(problems) };
  if (!spec.baseline) return { inputs, codes };

  const baseline = baselineOf(observed.run, observed.allRuns);
  if (!baseline) return { wait: missing(`BenchmarkRun/${spec.baseline.runRef.name}`) };
  return baselineHindrance(baseline, observed) ?? { inputs, codes, baseline };
}

/** Whether a change of a Pipeline can change a run's prerequisites. Its progress through the stages cannot. */
export function concernsQueuedRuns(current?: Pipeline, previous?: Pipeline): boolean {
  if (!current || !previous) return true;
  return (
    current.metadata.uid !== previous.metadata.uid ||
    current.metadata.generation !== previous.metadata.generation ||
    !differOnlyInRequest(current.status?.revision ?? '', previous.status?.revision ?? '') ||
    STUCK.includes(current.status?.waiting?.reason ?? '')
  );
}

function pipelineInputs(
  { pipeline, configMaps }: ObservedRun,
  spec: RunSpec,
): Hindrance & { inputs?: Inputs } {
  if (!spec.pipelineRef) return resolveInputs(spec.pipeline, configMaps);
  const object = `Pipeline/${spec.pipelineRef.name}`;
  if (!pipeline) return { wait: missing(object) };
  if (!pipeline.resolution.failure) return pipeline.resolution;
  const { reason, message } = pipeline.resolution.failure;
  return {
    wait: { object, reason, message: `${object}: ${message}`, patienceSeconds: EDIT_SECONDS },
  };
}

/** A Pipeline is shared, so another command may have replaced what this run was made for. */
function unexpectedPipeline({ run, pipeline }: ObservedRun, { code }: Inputs): Wait | undefined {
  const expected = run.metadata.annotations?.[EXPECTS_PIPELINE];
  if (!expected || !pipeline || expected === definitionOf(pipeline.pipeline, code))
    return undefined;
  const change =
    'or its code was changed before this run could start; to queue benchmarks of different versions, give each a namespace or Pipeline name of its own';
  const obstacle = obstacleAt(pipeline.pipeline, 'PipelineChanged', change);
  return { ...obstacle, patienceSeconds: EDIT_SECONDS };
}

/** Such a run waits outside the queue, so that it holds up no other. */
function stuckPipeline({ pipeline: observed }: ObservedRun): Wait | undefined {
  const status = observed?.pipeline.status;
  if (!status?.waiting || status.revision !== observed?.revision) return undefined;
  const { waiting } = status;
  return STUCK.includes(waiting.reason)
    ? { ...waiting, stage: blamedFor(waiting, status) }
    : undefined;
}

function baselineOf(
  { metadata, spec }: BenchmarkRun,
  all: BenchmarkRun[],
): BenchmarkRun | undefined {
  return all.find(
    (other) =>
      other.metadata.namespace === metadata.namespace &&
      other.metadata.name === spec.baseline?.runRef.name,
  );
}

function baselineHindrance(
  baseline: BenchmarkRun,
  { run, allRuns }: ObservedRun,
): Hindrance | undefined {
  const object = describe(baseline);
  const refuse = (why: string): Hindrance => ({
    failure: invalidSpec([{ path: ['spec', 'baseline', 'runRef'], message: `${object} ${why}` }]),
  });
  if (isTrue(baseline, 'Complete')) {
    const lostAnswers = isAbridged(baseline.status) && !baseline.status?.answers;
    return lostAnswers ? refuse('has too many answers for its status to hold') : undefined;
  }
  if (isFinished(baseline)) return refuse('failed, so it is no baseline');
  const awaited = new Set<BenchmarkRun>();
  let next: BenchmarkRun | undefined = baseline;
  for (; next && !awaited.has(next); next = baselineOf(next, allRuns)) {
    if (next.metadata.uid === run.metadata.uid) return refuse('waits for this run in turn');
    awaited.add(next);
  }
  const message = `the baseline, ${object}, has not finished`;
  return { wait: { object, reason: 'BaselineRunning', message, openEnded: true } };
}

/** Which stage of a Pipeline comes next. The reconciler and local mode only carry that out. */
import type { z } from 'zod';
import type { TaskPlan } from '../api/task-plan.ts';
import { outputFolder } from '../api/layout.ts';
import { type PipelineSpec, runThroughSchema } from '../api/pipeline.ts';
import {
  type Markers,
  type PinResult,
  pinResultSchema,
  type ProbeResult,
  probeResultSchema,
  type StageResult,
  stageResultSchema,
} from '../api/report.ts';
import type { StageName } from '../api/status.ts';
import type { TaskState } from '../api/task.ts';
import type { Inputs } from './inputs.ts';
import { type Outputs, outputsOf } from './outputs.ts';
import {
  PLANNERS,
  planPin,
  planProbe,
  type StageEnvironment,
  withPins,
  type WorkStage,
} from './plans.ts';
import { needsFetch } from './reading.ts';

export interface Dataflow {
  inputs: Inputs;
  environment: StageEnvironment;
  /** Folders that unfinished runs still need. */
  pinned: string[];
  /** Pins come and go, but a revision that had nothing to sweep stays finished. */
  sweepWasSkipped?: boolean;
}

type Result = ProbeResult | PinResult | StageResult;

export interface DueStage {
  stage: StageName;
  plan: TaskPlan;
  schema: z.ZodType<Result>;
}

export interface Visit extends DueStage {
  state: TaskState<Result>;
}

/** What the stages so far have come to. */
export interface Walk {
  /** The stages that had work, up to and including `current`. */
  visits: Visit[];
  skipped: StageName[];
  /** The first stage that has not succeeded, if there is one. */
  current?: Visit;
  markers: Markers;
  /** What the sources and the storage held at the start. */
  probe?: ProbeResult;
  /** Known once the sources have been identified. */
  outputs?: Outputs;
  warnings: string[];
}

export const NOT_BEGUN: Walk = { visits: [], skipped: [], markers: {}, warnings: [] };

export function stagesOf(spec: PipelineSpec): WorkStage[] {
  const { datasets, runThrough } = spec;
  const main = runThroughSchema.options.slice(0, runThroughSchema.options.indexOf(runThrough) + 1);
  return [
    ...(datasets.some(({ source }) => source.generate) ? (['generate'] as const) : []),
    ...(datasets.some((dataset) => needsFetch(spec, dataset)) ? (['fetch'] as const) : []),
    ...main,
    'sweep',
  ];
}

/** The walk, taken past the stages that have no work, and the stage that is then due, if any. */
export function nextStage(dataflow: Dataflow, walk: Walk): { walk: Walk; due?: DueStage } {
  const { inputs, environment, pinned } = dataflow;
  const isPast = (stage: StageName) =>
    walk.skipped.includes(stage) || walk.visits.some((visit) => visit.stage === stage);
  const { probe, current } = walk;
  if (current) return { walk };
  if (!probe) {
    const plan = planProbe(inputs, environment);
    return { walk, due: { stage: 'probe', plan, schema: probeResultSchema } };
  }
  const pinning = isPast('pin') ? undefined : planPin(inputs, environment);
  if (pinning) return { walk, due: { stage: 'pin', plan: pinning, schema: pinResultSchema } };

  const { outputs = outputsOf(inputs, probe.identities) } = walk;
  const markers = { ...probe.markers, ...walk.markers };
  const further = { ...walk, outputs, markers };
  for (const stage of stagesOf(inputs.spec).filter((stage) => !isPast(stage))) {
    const plan =
      stage === 'sweep' && dataflow.sweepWasSkipped
        ? undefined
        : PLANNERS[stage]({ inputs, environment, probe, outputs, markers, pinned });
    if (plan) return { walk: further, due: { stage, plan, schema: stageResultSchema } };
    further.skipped = [...further.skipped, stage];
    if (stage === 'export')
      further.warnings = [...walk.warnings, ...(probe.exported?.warnings ?? [])];
  }
  return { walk: further };
}

/** The walk with the state of the stage that was due. It goes on only from one that succeeded. */
export function afterStage(before: Walk, visit: Visit): Walk {
  const walk = { ...before, visits: [...before.visits, visit] };
  if (visit.state.is !== 'succeeded') return { ...walk, current: visit };
  const { result } = visit.state;
  if ('others' in result) return { ...walk, probe: result };
  if ('identities' in result) return { ...walk, probe: walk.probe && withPins(walk.probe, result) };
  return {
    ...walk,
    markers: { ...walk.markers, ...result.markers },
    warnings: [...walk.warnings, ...(result.warnings ?? [])],
  };
}

/** Files that the CLI has yet to upload. A jar is needed before the outputs are known. */
export function missingUpload(
  { uploads = [] }: PipelineSpec,
  { probe, outputs, markers }: Walk,
): { object: string; what: string } | undefined {
  const digest = uploads.find((each) => probe && !probe.markers[outputFolder('uploads', each)]);
  if (digest) return { object: `Upload/${digest.slice(0, 12)}`, what: 'scripts, jars or tables' };
  const name = outputs?.datasets.find(
    ({ staged, raw }) => staged?.kind === 'uploads' && !markers[staged.path] && !markers[raw.path],
  )?.dataset.name;
  return name === undefined
    ? name
    : { object: `Dataset/${name}`, what: `files of dataset ${name}` };
}

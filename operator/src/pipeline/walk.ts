/** Walks a Pipeline's stages in order, as far as the attempts that exist allow. */
import type { z } from 'zod';
import { runThroughSchema, type PipelineSpec } from '../api/pipeline.ts';
import {
  type Markers,
  pinResultSchema,
  type ProbeResult,
  probeResultSchema,
  stageResultSchema,
} from '../api/report.ts';
import type { StageName } from '../api/status.ts';
import type { Instructions } from '../jobs/launch.ts';
import { type Attempts, type Task, type TaskState, taskState } from '../jobs/task.ts';
import { shortHash } from '../stack/names.ts';
import type { Site } from '../stack/site.ts';
import type { Inputs } from './inputs.ts';
import { type Outputs, outputsOf } from './outputs.ts';
import { PLANNERS, planPin, planProbe, withPins, type WorkStage } from './plans.ts';
import { needsFetch } from './reading.ts';
import { clusterVenue } from './venue.ts';

export interface Visit {
  stage: StageName;
  task: Task;
  instructions: Instructions;
  state: TaskState<unknown>;
}

export interface Walk {
  /** The stages that had work, up to and including `current`. */
  visits: Visit[];
  skipped: StageName[];
  /** The first stage that has not succeeded, if there is one. */
  current?: Visit;
  markers: Markers;
  /** Known once the probe has succeeded. */
  outputs?: Outputs;
  warnings: string[];
}

export interface Ground {
  site: Site;
  inputs: Inputs;
  revision: string;
  attempts: Attempts;
  pinned: string[];
  /** Pins come and go, but a revision that had nothing to sweep stays finished. */
  sweepWasSkipped: boolean;
}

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

export function walkStages(ground: Ground): Walk {
  const { site, inputs, attempts } = ground;
  const venue = clusterVenue(site, inputs);
  const look = <Result>(
    stage: StageName,
    instructions: Instructions,
    schema: z.ZodType<Result>,
  ) => {
    const task = taskOf(ground, stage, undefined);
    return { stage, task, instructions, state: taskState(task, attempts, schema) };
  };
  const probe = look('probe', planProbe(inputs, venue), probeResultSchema);
  const walk: Walk = { visits: [probe], skipped: [], markers: {}, warnings: [] };
  if (probe.state.is !== 'succeeded') return { ...walk, current: probe };

  const instructions = planPin(inputs, venue);
  if (!instructions) return walkAfterProbe(ground, probe.state.result, walk);
  const pin = look('pin', instructions, pinResultSchema);
  walk.visits.push(pin);
  return pin.state.is === 'succeeded'
    ? walkAfterProbe(ground, withPins(probe.state.result, pin.state.result), walk)
    : { ...walk, current: pin };
}

function walkAfterProbe(ground: Ground, probe: ProbeResult, start: Walk): Walk {
  const { site, inputs, attempts, pinned } = ground;
  const outputs = outputsOf(inputs, probe.identities);
  const walk = { ...start, outputs, markers: { ...probe.markers } };
  const planning = {
    inputs,
    venue: clusterVenue(site, inputs),
    probe,
    outputs,
    markers: walk.markers,
    pinned,
  };
  for (const stage of stagesOf(inputs.spec)) {
    const instructions =
      stage === 'sweep' && ground.sweepWasSkipped ? undefined : PLANNERS[stage](planning);
    if (!instructions) {
      walk.skipped.push(stage);
      if (stage === 'export') walk.warnings.push(...(probe.exported?.warnings ?? []));
      continue;
    }
    const task = taskOf(ground, stage, probe);
    const state = taskState(task, attempts, stageResultSchema);
    const visit = { stage, task, instructions, state };
    walk.visits.push(visit);
    if (state.is !== 'succeeded') return { ...walk, current: visit };
    Object.assign(walk.markers, state.result.markers);
    walk.warnings.push(...(state.result.warnings ?? []));
  }
  return walk;
}

/** The name of a dataset whose files the CLI has yet to upload. */
export function missingUpload({ outputs, markers }: Walk): string | undefined {
  return outputs?.datasets.find(
    ({ staged, raw }) => staged?.kind === 'uploads' && !markers[staged.path] && !markers[raw.path],
  )?.dataset.name;
}

/** A stage's work follows from the revision and from what the probe found. */
function taskOf(
  { site, revision }: Ground,
  stage: StageName,
  probe: ProbeResult | undefined,
): Task {
  return {
    name: `${site.stem}-${stage}-${shortHash([revision, probe])}`,
    component: stage,
    revision,
  };
}

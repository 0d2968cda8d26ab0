/** Runs a Pipeline's stages on this machine, from the operator's own plans. */
import type { PipelineSpec, PipelineStatus } from '../api/pipeline.ts';
import {
  type Markers,
  pinResultSchema,
  type ProbeResult,
  probeResultSchema,
  stageResultSchema,
} from '../api/report.ts';
import type { ReadyStudy } from '../cli/overrides.ts';
import type { Terminal } from '../cli/terminal.ts';
import type { Inputs } from '../pipeline/inputs.ts';
import { type Outputs, outputsOf } from '../pipeline/outputs.ts';
import { PLANNERS, planPin, planProbe, type Venue, withPins } from '../pipeline/plans.ts';
import { describeWalk } from '../pipeline/status.ts';
import { stagesOf } from '../pipeline/walk.ts';
import { forStage } from '../stack/spark-application.ts';
import { localApplication } from './application.ts';
import { localDatasets } from './sources.ts';
import { LocalStages } from './stages.ts';
import type { Workplace } from './workplace.ts';

export interface LocalPipeline {
  spec: PipelineSpec;
  status: PipelineStatus;
  /** Unless a stage failed. */
  outputs?: Outputs;
  markers: Markers;
}

export async function runPipeline(
  place: Workplace,
  study: ReadyStudy,
  runThrough: PipelineSpec['runThrough'],
  terminal: Terminal,
): Promise<LocalPipeline> {
  terminal.progress('preparing', place.files.root);
  const spec: PipelineSpec = {
    ...study.pipeline.spec,
    datasets: await localDatasets(place, study),
    ingest: { engine: 'spark' },
    runThrough: runThrough === 'export' ? 'query' : runThrough,
  };
  const inputs = { spec, code: study.code, sourceVersion: '' };
  const stages = new LocalStages(place, spec, terminal);
  try {
    await walkStages(place, inputs, stages);
  } finally {
    await stages.stopSpark();
  }
  const { walk } = stages;
  const { stage, state } = walk.current ?? {};
  const failure = stage && state?.is === 'failed' ? { stage, ...state.failure } : undefined;
  const status = describeWalk(spec, walk, place.files.root);
  return {
    spec,
    status: { ...status, phase: failure ? 'Failed' : 'Succeeded', failure },
    outputs: failure ? undefined : walk.outputs,
    markers: walk.markers,
  };
}

async function lookAtSources(
  inputs: Inputs,
  venue: Venue,
  stages: LocalStages,
): Promise<ProbeResult | undefined> {
  const probe = await stages.run(planProbe(inputs, venue), probeResultSchema);
  const pinning = planPin(inputs, venue);
  if (!probe || !pinning) return probe;
  const pins = await stages.run(pinning, pinResultSchema);
  return pins && withPins(probe, pins);
}

async function walkStages(place: Workplace, inputs: Inputs, stages: LocalStages): Promise<void> {
  const { spec, code } = inputs;
  const { walk } = stages;
  const application = localApplication('stages', spec.stack.spark, place);
  const venue: Venue = {
    codeFolder: await place.putFiles(code),
    clientConf: application.conf,
    spark: () => forStage(application),
  };
  const probe = await lookAtSources(inputs, venue, stages);
  if (!probe) return;
  const outputs = outputsOf(inputs, probe.identities);
  Object.assign(walk, { outputs, markers: { ...probe.markers } });
  for (const stage of stagesOf(spec)) {
    const instructions = PLANNERS[stage]({
      inputs,
      venue,
      probe,
      outputs,
      markers: walk.markers,
      pinned: [],
    });
    if (!instructions) {
      walk.skipped.push(stage);
      continue;
    }
    const result = await stages.run(instructions, stageResultSchema);
    if (!result) return;
    Object.assign(walk.markers, result.markers);
  }
}

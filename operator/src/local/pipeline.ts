/** Runs a Pipeline's stages on this machine, from the operator's own plans. */
import { isInPlace } from '../api/dataset.ts';
import type { PipelineSpec, PipelineStatus } from '../api/pipeline.ts';
import type { Markers } from '../api/report.ts';
import type { Inputs } from '../dataflow/inputs.ts';
import { afterStage, nextStage, NOT_BEGUN, type Walk } from '../dataflow/next-stage.ts';
import type { Outputs } from '../dataflow/outputs.ts';
import { forStage } from '../dataflow/spark-conf.ts';
import { describeWalk } from '../dataflow/status.ts';
import { sparkReaderJar } from '../toolchain/reader.ts';
import { localApplication } from './application.ts';
import { LOCAL_RUN_FOLDER } from './fork-journal.ts';
import type { Progress } from './progress.ts';
import type { LocalRuntime } from './runtime.ts';
import { localDatasets } from './sources.ts';
import { LocalStages } from './stages.ts';
import type { LocalStudy } from './study.ts';

export interface LocalPipeline {
  spec: PipelineSpec;
  status: PipelineStatus;
  /** Unless a stage failed. */
  outputs?: Outputs;
  markers: Markers;
}

export async function runPipeline(
  runtime: LocalRuntime,
  study: LocalStudy,
  runThrough: PipelineSpec['runThrough'],
  terminal: Progress,
): Promise<LocalPipeline> {
  terminal.progress('preparing', runtime.files.root);
  const spec: PipelineSpec = {
    ...study.pipeline.spec,
    datasets: await localDatasets(runtime, study),
    ingest: { engine: 'spark' },
    runThrough: runThrough === 'export' ? 'query' : runThrough,
  };
  const inputs = { spec, code: study.code, sourceVersion: '' };
  const stages = new LocalStages(runtime, inputs, terminal);
  const walk = await walkStages(runtime, inputs, stages).finally(() => stages.stopSpark());
  const { stage, state } = walk.current ?? {};
  const failure = stage && state?.is === 'failed' ? { stage, ...state.failure } : undefined;
  const status = describeWalk(spec, walk, runtime.files.root);
  return {
    spec,
    status: { ...status, phase: failure ? 'Failed' : 'Succeeded', failure },
    outputs: failure ? undefined : walk.outputs,
    markers: walk.markers,
  };
}

async function walkStages(
  runtime: LocalRuntime,
  inputs: Inputs,
  stages: LocalStages,
): Promise<Walk> {
  const { externals, fileSystem, jars } = runtime;
  const reader = inputs.spec.datasets.every(isInPlace) ? [] : [await sparkReaderJar()];
  const access = { externals, fileSystem, jars: [...jars, ...reader] };
  const application = localApplication('stages', inputs.spec.stack.spark, access);
  const environment = {
    codeFolder: await runtime.putFiles(inputs.code),
    clientConf: application.conf,
    spark: () => forStage(application),
  };
  const dataflow = { inputs, environment, pinned: [LOCAL_RUN_FOLDER] };
  let { walk, due } = nextStage(dataflow, NOT_BEGUN);
  while (due) {
    const state = await stages.run(due);
    ({ walk, due } = nextStage(dataflow, afterStage(walk, { ...due, state })));
  }
  return walk;
}

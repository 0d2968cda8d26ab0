import { externalsOf } from '../api/dataset.ts';
import { type OutputKind, parquetResultFolder } from '../api/layout.ts';
import type { PipelineSpec, PipelineStatus } from '../api/pipeline.ts';
import { type Marker, MAX_WARNINGS } from '../api/report.ts';
import type { StageName, StageStatus } from '../api/status.ts';
import type { TaskState } from '../api/task.ts';
import { sum } from '../util/sum.ts';
import { stagesOf, type Walk } from './next-stage.ts';
import { allOutputs, type Output } from './outputs.ts';
import { parquetOnlyResults } from './plans.ts';

const COUNTED_OUTPUT: Partial<Record<StageName, OutputKind>> = {
  generate: 'generated',
  ingest: 'raw',
  preprocess: 'clean',
  query: 'results',
  export: 'results',
};

/** What a walk has to say, apart from phase and conditions. `root` is where the storage's paths begin. */
export function describeWalk(spec: PipelineSpec, walk: Walk, root = ''): PipelineStatus {
  const published = (walk.outputs ? allOutputs(walk.outputs) : []).flatMap((output) => {
    const marker = walk.markers[output.path];
    return marker ? [{ output: { ...output, path: root + output.path }, marker }] : [];
  });
  const markers = published.map(({ marker }) => marker);
  const dataWarnings = published.flatMap(({ output, marker }) => warningsOf(output, marker));
  const looks: StageName[] = externalsOf(spec.datasets).length > 0 ? ['probe', 'pin'] : ['probe'];
  return {
    stage: walk.current?.stage,
    stages: [...looks, ...stagesOf(spec)].map((stage) => describeStage(stage, walk, markers)),
    outputs: published.map(({ output }) => output),
    datasets: Object.fromEntries(
      published.flatMap(({ output, marker }) =>
        marker.kind === 'clean' ? [[output.name, marker.account]] : [],
      ),
    ),
    results: Object.fromEntries(
      markers.flatMap((marker) =>
        marker.kind === 'results' ? marker.results.map(({ name, rows }) => [name, rows]) : [],
      ),
    ),
    warnings: [...new Set([...dataWarnings, ...walk.warnings])]
      .slice(0, MAX_WARNINGS)
      .map((message) => ({ reason: 'Data', message })),
  };
}

function warningsOf({ name, path }: Output, marker: Marker): string[] {
  const hasRejected = marker.kind === 'clean' && sum(Object.values(marker.account.rejected)) > 0;
  return [
    ...('warnings' in marker ? marker.warnings : []),
    ...(hasRejected ? [`The rejected rows of ${name} are kept in ${path}/rejected`] : []),
    ...parquetOnlyResults(marker).map(
      (result) =>
        `result ${result} is too large for CSV, JSON and Redis; it is kept as Parquet in ${parquetResultFolder(path, result)}`,
    ),
  ];
}

function describeStage(name: StageName, walk: Walk, markers: Marker[]): StageStatus {
  const counted = markers.filter(({ kind }) => kind === COUNTED_OUTPUT[name]);
  const rows = counted.length > 0 ? sum(counted.map(rowsIn)) : undefined;
  if (walk.skipped.includes(name)) return { name, state: 'Skipped', rows };
  const state = walk.visits.find(({ stage }) => stage === name)?.state;
  return state ? { name, ...describeTask(state, rows) } : { name, state: 'Pending' };
}

function describeTask(
  state: TaskState<unknown>,
  rows: number | undefined,
): Omit<StageStatus, 'name'> {
  if (state.is === 'due') return { state: 'Pending' };
  const { attempts, startTime } = state;
  switch (state.is) {
    case 'running':
      return { state: 'Running', attempts, startTime, message: state.progress?.message };
    case 'ended':
      return { state: 'Running', attempts, startTime };
    case 'succeeded':
      return { state: 'Succeeded', attempts, startTime, seconds: state.outcome.seconds, rows };
    case 'failed':
      return { state: 'Failed', attempts, startTime, seconds: state.outcome.seconds };
  }
}

function rowsIn(marker: Marker): number {
  switch (marker.kind) {
    case 'listings':
    case 'uploads':
    case 'fetched':
      return 0;
    case 'generated':
      return marker.rows;
    case 'raw':
      return marker.read;
    case 'clean':
      return marker.account.kept;
    case 'results':
      return sum(marker.results.map(({ rows }) => rows));
  }
}

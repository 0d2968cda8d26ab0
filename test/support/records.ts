/** Runs to report on: simulated trials, put through the product's own analysis. */
import { summarise } from '../../operator/src/experiment/analysis/summary.ts';
import type { Cell } from '../../operator/src/experiment/design/cell.ts';
import { recordOf, type RunRecord, samplesOf } from '../../operator/src/report/record.ts';
import {
  environmentOf,
  experimentOf,
  comparisonsOf,
} from '../unit/experiment/analysis/support/experiment.ts';
import { largeRun } from '../unit/experiment/analysis/support/large-run.ts';
import { simulate } from '../unit/experiment/analysis/support/simulator.ts';

export const METRICS = {
  executorRunSeconds: 3,
  executorCpuSeconds: 2,
  gcSeconds: 0.25,
  recordsRead: 1000,
  bytesRead: 20_000,
  shuffleReadBytes: 1500,
  shuffleWriteBytes: 1500,
  spillBytes: 2_000_000,
  peakMemoryBytes: 0,
  stages: 2,
  tasks: 4,
  taskSkew: 1,
};

/** Four cells in five rounds. SQL takes a quarter of RDD's time, and two workers half of one's. */
export function smallRecord(slowdown = 1): RunRecord {
  const experiment = experimentOf({ api: ['rdd', 'sql'], workers: ['1', '2'] });
  const seconds = ({ axes }: Cell) =>
    (slowdown * (axes.api === 'rdd' ? 8 : 2)) / Number(axes.workers);
  const forks = simulate(experiment, { seconds }, `times ${slowdown}`);
  for (const samples of forks.flatMap(({ result }) => result.cells)) {
    const join = samples.id.endsWith('1') ? 'SortMergeJoin' : 'BroadcastHashJoin';
    samples.metrics = METRICS;
    samples.plan = { joins: [join], exchanges: [], scans: ['Scan parquet'] };
  }
  const { cells } = summarise(experiment, forks, {});
  const fork = { applicationId: 'app', report: 'report', verifySeconds: 0, attempts: 1 };
  return recordOf(
    {
      phase: 'Succeeded',
      cells,
      comparisons: comparisonsOf(experiment, forks),
      stages: [{ name: 'preprocess', state: 'Succeeded', seconds: 20, rows: 1000 }],
      forks: forks.map(({ setup, round }) => ({ setup, round, seconds: 30, ...fork })),
      warnings: [{ reason: 'Noisy', message: 'The forks disagree.' }],
      environment: { ...environmentOf({}), versions: { spark: '4.1.4' } },
    },
    {
      run: 'shop',
      spec: { pipelineRef: { name: 'shop' }, forks: 5 },
      samples: forks.flatMap((each) => samplesOf(each, each.result)),
    },
  );
}

/** 200 cells, with a trial for each fork's median. */
export function largeRecord(): RunRecord {
  const status = largeRun();
  const samples = status.cells!.flatMap(({ id, axes, forkSeconds = [] }) =>
    forkSeconds.map((seconds, index) => ({
      cell: id,
      setup: axes.workers,
      round: index + 1,
      warmups: [2 * seconds],
      trials: [seconds],
    })),
  );
  return recordOf(status, { run: 'large', samples });
}

/** The small run, failed, with `text` wherever a user's words or data can appear. */
export function recordWith(text: string): RunRecord {
  const record = smallRecord();
  return {
    ...record,
    run: text,
    phase: 'Failed',
    cells: record.cells!.map((cell) => ({
      ...cell,
      query: text,
      axes: { [text]: text + cell.axes.api, workers: cell.axes.workers },
      reason: text,
      joins: [text],
    })),
    comparisons: record.comparisons!.map((each) =>
      each.axis === 'api' ? { ...each, axis: text } : each,
    ),
    failure: { stage: 'fork', cell: text, reason: text, message: text, logTail: text },
    warnings: [{ reason: text, message: text, cells: [text] }],
    ignoredColumns: [text],
    environment: { ...record.environment!, images: [text], settings: { [text]: { 1: text } } },
    spec: { params: { [text]: text } },
  };
}

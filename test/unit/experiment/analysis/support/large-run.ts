import type { RunStatus } from '../../../../../operator/src/api/benchmark-run.ts';
import type { CellSamples } from '../../../../../operator/src/api/report.ts';
import { summarise } from '../../../../../operator/src/experiment/analysis/summary.ts';
import { warningsOf } from '../../../../../operator/src/experiment/analysis/warnings.ts';
import { environmentOf, experimentOf, comparisonsOf } from './experiment.ts';
import { simulate } from './simulator.ts';

export const EVIDENCE: Partial<CellSamples> = {
  cacheSeconds: Math.PI,
  actions: ['build', 'result-1', 'result-2'].map((name) => ({ name, seconds: Math.E })),
  answer: [{ name: 'result-1', rows: 10, hash: 'f'.repeat(32), sums: { total: Math.PI } }],
  metrics: {
    executorRunSeconds: 10 * Math.PI,
    executorCpuSeconds: 10 * Math.E,
    gcSeconds: Math.LN2,
    recordsRead: 3_000_017,
    bytesRead: 612_345_678,
    shuffleReadBytes: 12_345_678,
    shuffleWriteBytes: 12_345_678,
    spillBytes: 0,
    peakMemoryBytes: 268_435_456,
    stages: 12,
    tasks: 412,
    taskSkew: Math.SQRT2,
  },
  plan: {
    joins: Array<string>(12).fill('BroadcastHashJoin'),
    exchanges: Array<string>(40).fill('Exchange hashpartitioning(vault_id, model, 200)'),
    scans: Array<string>(12).fill(`Scan parquet ${'column, '.repeat(100)}`),
  },
};

/** 200 cells on four axes, each with all its evidence and a very large plan. */
export function largeRun(): RunStatus {
  const matrix = {
    api: ['dataframe', 'sql'],
    format: ['avro', 'parquet'],
    workers: ['1', '2'],
    join: ['auto', 'broadcast', 'merge', 'shuffle_hash', 'shuffle_replicate_nl'],
  };
  const experiment = experimentOf(matrix, ['query1', 'query2', 'query3', 'query4', 'query5']);
  const forks = simulate(
    experiment,
    { forks: 10, seconds: ({ setup }) => 8 / Number(setup) },
    'large',
  );
  for (const samples of forks.flatMap(({ result }) => result.cells))
    Object.assign(samples, EVIDENCE);
  const { cells, answers } = summarise(experiment, forks, {});
  const warnings = warningsOf(
    { experiment, spec: { warmups: 2 } },
    forks,
    cells,
    environmentOf({ cores: 1 }),
  );
  return {
    phase: 'Succeeded',
    cells,
    answers,
    comparisons: comparisonsOf(experiment, forks),
    warnings,
  };
}

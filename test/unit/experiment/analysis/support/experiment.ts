import type { Environment } from '../../../../../operator/src/api/benchmark-run.ts';
import { querySchema } from '../../../../../operator/src/api/query.ts';
import type { CellSamples } from '../../../../../operator/src/api/report.ts';
import { stackSchema } from '../../../../../operator/src/api/stack.ts';
import { compareCells } from '../../../../../operator/src/experiment/analysis/comparisons.ts';
import {
  type FinishedFork,
  samplesByCell,
} from '../../../../../operator/src/experiment/analysis/samples.ts';
import { summarise } from '../../../../../operator/src/experiment/analysis/summary.ts';
import type { Cell, Experiment } from '../../../../../operator/src/experiment/design/cell.ts';

type Axes = Record<string, string>;

const { spark } = stackSchema.parse({});

function idOf(query: string, axes: Axes): string {
  return [query, ...Object.entries(axes).map(([name, value]) => `${name}=${value}`)].join(',');
}

function cellOf(query: string, axes: Axes): Cell {
  const params = Object.entries(axes).filter(([name]) => name.startsWith('params.'));
  return {
    id: idOf(query, axes),
    query: querySchema.parse({ name: query, sql: 'SELECT 1' }),
    axes,
    answerId: idOf(query, Object.fromEntries(params)),
    setup: axes.workers ?? '1',
    code: 'pipeline',
    form: { api: 'sql', text: 'SELECT 1', file: 'query.sql' },
    format: axes.format === 'avro' ? 'avro' : 'parquet',
    layout: axes.layout ?? 'plain',
    cache: axes.cache === 'memory' ? 'memory' : 'none',
    join: 'auto',
    conf: {},
    params: {},
  };
}

/** Every combination, with IDs like "q,api=sql". A `workers` axis gives a setup per value. */
export function experimentOf(matrix: Record<string, string[]>, queries = ['q']): Experiment {
  const axes = Object.entries(matrix).map(([name, values]) => ({ name, values }));
  const combinations = axes.reduce<Axes[]>(
    (partial, { name, values }) =>
      partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [name]: value }))),
    [{}],
  );
  return {
    axes,
    forkPer: 'setup',
    setups: (matrix.workers ?? ['1']).map((name) => ({
      name,
      spark: { ...spark, workers: Number(name) },
    })),
    cells: queries.flatMap((query) => combinations.map((chosen) => cellOf(query, chosen))),
  };
}

export function forkOf(setup: string, round: number, cells: CellSamples[]): FinishedFork {
  const about = { applicationId: 'app', versions: {}, verifySeconds: 0 };
  return { setup, round, result: { version: 1, ...about, cells } };
}

/** What each fork saw of a cell: the time of its only trial, or fields of its report. */
export type Observations = Record<string, (number | Partial<CellSamples>)[]>;

export function forksOf({ setups, cells }: Experiment, observed: Observations): FinishedFork[] {
  const rounds = Math.max(0, ...Object.values(observed).map(({ length }) => length));
  const samplesOf = (id: string, round: number): CellSamples[] => {
    const seen = observed[id]?.[round];
    if (seen === undefined) return [];
    const fields = typeof seen === 'number' ? { trials: [seen] } : seen;
    return [{ id, outcome: 'Measured', warmups: [], trials: [], ...fields }];
  };
  return Array.from({ length: rounds }, (_, round) =>
    setups.map(({ name }) => {
      const own = cells.filter(({ setup }) => setup === name);
      return forkOf(
        name,
        round + 1,
        own.flatMap(({ id }) => samplesOf(id, round)),
      );
    }),
  ).flat();
}

export function cellsOf(experiment: Experiment, observed: Observations) {
  return summarise(experiment, forksOf(experiment, observed), {}).cells;
}

/** As for a run with given forks, which looks once. */
export const ONE_LOOK = { precisionPercent: 5, sequential: false };

export function measuredOf(experiment: Experiment, forks: FinishedFork[]) {
  return { cells: summarise(experiment, forks, {}).cells, samples: samplesByCell(forks) };
}

export function comparisonsOf(experiment: Experiment, forks: FinishedFork[]) {
  const judgements = compareCells(experiment, measuredOf(experiment, forks), ONE_LOOK);
  return judgements.map(({ comparison }) => comparison);
}

export function environmentOf(...nodes: Partial<Environment['nodes'][number]>[]): Environment {
  const usual = { name: 'node', cores: 8, memory: '16374624Ki', machine: 'amd64' };
  return {
    dataFingerprint: 'data',
    versions: {},
    images: [],
    nodes: nodes.map((node) => ({ ...usual, ...node })),
  };
}

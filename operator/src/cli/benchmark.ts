/** A study and the run to make of it, checked as the operator will check them. */
import { join } from 'node:path';
import { type RunSpec, runSpecSchema } from '../api/benchmark-run.ts';
import { namesOf } from '../api/check-pipeline.ts';
import type { Code } from '../api/code.ts';
import { PIPELINE_CODE } from '../benchmark/cell.ts';
import { checkRun } from '../benchmark/check-run.ts';
import { shortHash } from '../stack/names.ts';
import { makeComparable } from './against.ts';
import { readResource, type Resource } from './documents.ts';
import { refuse, UsageError } from './errors.ts';
import { type Overrides, pairsOf, type ReadyStudy, withOverrides } from './overrides.ts';
import { readStudy } from './study.ts';

const DEFAULT_MAX_SLOWDOWN = 10;

export interface BenchmarkOptions extends Overrides {
  file?: string;
  against?: string;
  maxSlowdown?: number;
}

export interface Benchmark {
  study: ReadyStudy;
  run: Resource<RunSpec>;
  /** ConfigMaps of code that are for this run alone, by name. */
  codeMaps: Record<string, Code>;
}

export async function readBenchmark(folder: string, options: BenchmarkOptions): Promise<Benchmark> {
  const study = await withOverrides(await readStudy(folder), options);
  const run = await readResource(
    options.file ?? join(folder, 'benchmark.yaml'),
    'BenchmarkRun',
    runSpecSchema,
  );
  const { name } = study.pipeline.metadata;
  if (run.spec.pipelineRef?.name !== name) {
    throw new UsageError(
      `${run.file}: spec.pipelineRef.name must be ${name}, the study's Pipeline; apply any other run with kubectl`,
    );
  }
  const varied = pairsOf('--param', 'KEY=VALUE', options.param).find(
    ([key]) => run.spec.matrix.params?.[key],
  );
  if (varied)
    throw new UsageError(`--param ${varied[0]}: ${run.file} varies it in spec.matrix.params`);

  const plain = {
    study,
    run: withSpec(run, { queries: options.query ? [...new Set(options.query)] : run.spec.queries }),
    codeMaps: {},
  };
  const benchmark = withThreshold(
    options.against === undefined ? plain : await against(plain, options.against),
    options.maxSlowdown,
  );
  refuse(run.file, checkRun(benchmark.run.spec, benchmark.study.pipeline.spec, codesOf(benchmark)));
  return benchmark;
}

/** A ConfigMap that only the cluster has is taken to be like the study's code; the operator checks it. */
export function codesOf({ study, run, codeMaps }: Benchmark): Record<string, Code> {
  const axis = (run.spec.matrix.code ?? []).map(
    ({ name, configMap }) => [name, codeMaps[configMap] ?? study.code] as const,
  );
  return { [PIPELINE_CODE]: study.code, ...Object.fromEntries(axis) };
}

function withSpec(run: Resource<RunSpec>, changes: Partial<RunSpec>): Resource<RunSpec> {
  return { ...run, spec: { ...run.spec, ...changes } };
}

async function against({ study: ours, run }: Benchmark, otherFolder: string): Promise<Benchmark> {
  const { matrix, baseline, gate, queries = namesOf(ours.pipeline.spec.queries) } = run.spec;
  if (matrix.code ?? baseline ?? gate)
    throw new UsageError(
      `--against sets matrix.code and gate itself, but ${run.file} has matrix.code, gate or baseline`,
    );
  const { study, reference, shared } = makeComparable(ours, await readStudy(otherFolder));
  const suffix = shortHash([Date.now(), process.pid]);
  const sides = Object.entries({ reference, candidate: study.code }).map(([name, code]) => ({
    name,
    code,
    configMap: `stagewatch-${name}-${suffix}`,
  }));
  return {
    study,
    codeMaps: Object.fromEntries(sides.map(({ configMap, code }) => [configMap, code])),
    run: withSpec(run, {
      queries: queries.filter((name) => shared.includes(name)),
      matrix: { ...matrix, code: sides.map(({ name, configMap }) => ({ name, configMap })) },
      gate: { axis: 'code', maxSlowdownPercent: DEFAULT_MAX_SLOWDOWN },
    }),
  };
}

function withThreshold(benchmark: Benchmark, maxSlowdownPercent: number | undefined): Benchmark {
  if (maxSlowdownPercent === undefined) return benchmark;
  const { gate, baseline } = benchmark.run.spec;
  if (!gate && !baseline)
    throw new UsageError('--max-slowdown needs --against, or a gate or baseline in the run');
  const changes = {
    gate: gate && { ...gate, maxSlowdownPercent },
    baseline: baseline && { ...baseline, maxSlowdownPercent },
  };
  return { ...benchmark, run: withSpec(benchmark.run, changes) };
}

/** A study and the run to make of it, checked as the operator will check them. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  AGAINST,
  DEFAULT_MAX_SLOWDOWN,
  type RunSpec,
  runSpecSchema,
} from '../../api/benchmark-run.ts';
import { namesOf } from '../../api/check-pipeline.ts';
import type { Code } from '../../api/code.ts';
import { gather, type Problem, problemAt } from '../../api/parse.ts';
import { isJob } from '../../api/query.ts';
import { PIPELINE_CODE } from '../../experiment/design/cell.ts';
import { checkFields, checkRun } from '../../experiment/design/check-run.ts';
import { UsageError } from '../../util/errors.ts';
import { shortHash } from '../../util/names.ts';
import { located, noting, refuse } from '../errors.ts';
import { makeComparable, referenceSettingsOf } from './against.ts';
import { checkStudy } from './check-study.ts';
import { readResource, type Resource } from './documents.ts';
import { atRevision } from './git-ref.ts';
import { JobFiles } from './job-files.ts';
import { type Overrides, pairsOf, type ReadyStudy, withOverrides } from './overrides.ts';
import { effortOfFlags, gatesOf, type RunFlags } from './run-flags.ts';
import { readStudy, type Study } from './study.ts';
import { variedAxes, withVaried } from './vary.ts';

export interface BenchmarkOptions extends Overrides, RunFlags {
  file?: string;
  against?: string;
  againstRef?: string;
  vary?: string[];
  unguarded?: boolean;
}

export interface Benchmark<S extends Study = ReadyStudy> {
  study: S;
  run: Resource<RunSpec>;
  /** ConfigMaps of code that are for this run alone, by name. */
  codeMaps: Record<string, Code>;
}

/** As much of a folder as could be read, and all that is wrong with it. */
export interface CheckedFolder {
  /** As its files have it. */
  study?: Study;
  /** Under the overrides, if the Pipeline is sound. */
  checked?: Study;
  runs: Resource<RunSpec>[];
  problems: string[];
}

/** Reads no data, and goes on past a problem wherever the next check does not rest on it. */
export async function checkStudyFolder(
  folder: string,
  runFiles: string[],
  options: BenchmarkOptions,
): Promise<CheckedFolder> {
  const effort = effortOfFlags(options);
  const problems: string[] = [];
  const study = await noting(problems, () => readStudy(folder));
  const checked = study && (await noting(problems, () => checkStudy(study, options)));
  const runs: Resource<RunSpec>[] = [];
  for (const file of runFiles) {
    // A folder that is no study has said all there is to say.
    if (!study && !existsSync(file)) continue;
    const read = await noting(problems, () => readResource(file, 'BenchmarkRun', runSpecSchema));
    if (!read || !study) continue;
    const run = withSpec(read, {
      ...(checked && options.query && { queries: [...new Set(options.query)] }),
      ...effort,
      matrix: withVaried(read.spec.matrix, variedAxes(options.vary)),
    });
    const ready = await withSetupJars({
      study: { ...(checked ?? study), uploads: [] },
      run,
      codeMaps: {},
    });
    const [{ spec }, pipeline] = [ready.run, ready.study.pipeline.spec];
    const conflicts = checked
      ? checkRun(spec, pipeline, codesOf(ready))
      : checkFields(spec, pipeline);
    problems.push(...located(run, [...checkBelonging(run.spec, study, options), ...conflicts]));
    runs.push(run);
  }
  return { study, checked, runs, problems };
}

function checkBelonging(
  { pipelineRef, matrix }: RunSpec,
  study: Study,
  { param }: Overrides,
): Problem[] {
  const { name } = study.pipeline.metadata;
  const varied = Object.keys(matrix.params ?? {}).filter((key) =>
    param?.some((pair) => pair.startsWith(`${key}=`)),
  );
  return gather(
    pipelineRef?.name !== name &&
      problemAt(
        ['spec', 'pipelineRef', 'name'],
        `must be ${name}, the study's Pipeline; apply any other run with kubectl`,
      ),
    varied.map((key) =>
      problemAt(
        ['spec', 'matrix', 'params', key],
        `the run varies it, so --param ${key} cannot set it`,
      ),
    ),
  );
}

export async function readBenchmark(folder: string, options: BenchmarkOptions): Promise<Benchmark> {
  const file = options.file ?? join(folder, 'benchmark.yaml');
  const { study, runs, problems } = await checkStudyFolder(folder, [file], options);
  const [run] = runs;
  if (!study || !run || problems.length > 0) throw new UsageError(...problems);
  const plain = await withSetupJars({
    study: withUnguarded(await withOverrides(study, options), options),
    run,
    codeMaps: {},
  });
  const paired = await withReference(plain, options);
  const gated = withSpec(paired.run, gatesOf(paired.run.spec, options));
  const benchmark = { ...paired, run: withAgainst(gated, options) };
  refuse(run, checkRun(benchmark.run.spec, benchmark.study.pipeline.spec, codesOf(benchmark)));
  return benchmark;
}

/** A ConfigMap that only the cluster has is taken to be like the study's code; the operator checks it. */
export function codesOf({ study, run, codeMaps }: Benchmark<Study>): Record<string, Code> {
  const axis = (run.spec.matrix.code ?? []).map(
    ({ name, configMap }) => [name, codeMaps[configMap] ?? study.code] as const,
  );
  return { [PIPELINE_CODE]: study.code, ...Object.fromEntries(axis) };
}

function withUnguarded(study: ReadyStudy, { unguarded }: BenchmarkOptions): ReadyStudy {
  if (!unguarded) return study;
  const { pipeline } = study;
  const queries = pipeline.spec.queries.map((each) =>
    isJob(each) ? { ...each, unguarded } : each,
  );
  return { ...study, pipeline: { ...pipeline, spec: { ...pipeline.spec, queries } } };
}

function withSpec(run: Resource<RunSpec>, changes: Partial<RunSpec>): Resource<RunSpec> {
  return { ...run, spec: { ...run.spec, ...changes } };
}

/** Notes on the run what its reference was, so that its reports can name that. */
export function withAgainst(
  run: Resource<RunSpec>,
  options: Pick<BenchmarkOptions, 'against' | 'againstRef'>,
): Resource<RunSpec> {
  const name = options.againstRef ?? options.against;
  if (name === undefined) return run;
  const annotations = { ...run.metadata.annotations, [AGAINST]: name };
  return { ...run, metadata: { ...run.metadata, annotations } };
}

async function withSetupJars({ study, run, codeMaps }: Benchmark): Promise<Benchmark> {
  const { matrix } = run.spec;
  if (!matrix.setup) return { study, run, codeMaps };
  const files = new JobFiles();
  const setup: typeof matrix.setup = [];
  for (const each of matrix.setup) setup.push(await files.ofSpark(each, dirname(run.file)));
  return {
    study: withFiles(study, files),
    run: withSpec(run, { matrix: { ...matrix, setup } }),
    codeMaps,
  };
}

function withFiles(study: ReadyStudy, files: JobFiles): ReadyStudy {
  const pipeline = { ...study.pipeline, spec: files.listedIn(study.pipeline.spec) };
  return { ...study, pipeline, uploads: [...study.uploads, ...files.uploads] };
}

async function withReference(plain: Benchmark, options: BenchmarkOptions): Promise<Benchmark> {
  const { against: other, againstRef } = options;
  if (againstRef === undefined) return other === undefined ? plain : against(plain, other, options);
  if (other !== undefined) throw new UsageError('give --against or --against-ref, not both');
  return atRevision(againstRef, plain.study.folder, ({ folder }) =>
    against(plain, folder, options),
  );
}

async function against(
  { study: ours, run }: Benchmark,
  otherFolder: string,
  { param }: Overrides,
): Promise<Benchmark> {
  const { matrix, baseline, gate, queries = namesOf(ours.pipeline.spec.queries) } = run.spec;
  if (matrix.code ?? baseline ?? gate)
    throw new UsageError(
      `--against sets matrix.code and gate itself, but ${run.file} has matrix.code, gate or baseline`,
    );
  const theirs = await readStudy(otherFolder);
  const { study, reference, shared } = makeComparable(ours, theirs);
  const overridden = pairsOf('--param', 'KEY=VALUE', param).map(([key]) => key);
  const files = new JobFiles();
  const spark = await files.ofSpark(theirs.pipeline.spec.stack.spark, otherFolder);
  const own = referenceSettingsOf(ours, theirs, spark, overridden);
  const suffix = shortHash([Date.now(), process.pid]);
  const sides = Object.entries({ reference, candidate: study.code }).map(([name, code]) => ({
    name,
    code,
    configMap: `stagewatch-${name}-${suffix}`,
  }));
  return {
    study: withFiles(study, await files.kept()),
    codeMaps: Object.fromEntries(sides.map(({ configMap, code }) => [configMap, code])),
    run: withSpec(run, {
      queries: queries.filter((name) => shared.includes(name)),
      matrix: {
        ...matrix,
        code: sides.map(({ name, configMap }) => ({
          name,
          configMap,
          ...(name === 'reference' && own),
        })),
      },
      gate: { axis: 'code', maxSlowdownPercent: DEFAULT_MAX_SLOWDOWN, strict: false },
    }),
  };
}

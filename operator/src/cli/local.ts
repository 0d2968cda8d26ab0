/** `run --local` and `bench --local`. */
import { readFile } from 'node:fs/promises';
import { measuredData } from '../benchmark/snapshot.ts';
import { settingWarnings } from '../local/application.ts';
import { measureLocally } from '../local/forks.ts';
import { runPipeline } from '../local/pipeline.ts';
import { refuseClusterSources } from '../local/sources.ts';
import { inWorkplace, type LocalOptions } from '../local/workplace.ts';
import { type Benchmark, type BenchmarkOptions, codesOf, readBenchmark } from './benchmark.ts';
import { readReadyStudy } from './check-study.ts';
import { refuse } from './errors.ts';
import { benchOutcome, runOutcome, samplesOf } from './outcomes.ts';
import type { Overrides } from './overrides.ts';
import type { Outcome, Terminal } from './terminal.ts';

export async function run(
  folder: string,
  options: Overrides & LocalOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const study = await readReadyStudy(folder, options);
  refuseClusterSources(study);
  return inWorkplace(study, options, async (place) => {
    const { spec, status } = await runPipeline(
      place,
      study,
      study.pipeline.spec.runThrough,
      terminal,
    );
    const warnings = [...(status.warnings ?? []), ...settingWarnings([spec.stack.spark])];
    return runOutcome(spec, { ...status, warnings }, async (files) =>
      Buffer.concat(await Promise.all(files.map((file) => readFile(file)))),
    );
  });
}

export async function bench(
  folder: string,
  options: BenchmarkOptions & LocalOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const benchmark = await readBenchmark(folder, options);
  const {
    study,
    run: { spec },
  } = benchmark;
  refuseClusterSources(study);
  refuse(benchmark.run, clusterOnly(benchmark));
  return inWorkplace(study, options, async (place) => {
    // The forks run every query themselves, and check the answers.
    const pipeline = await runPipeline(place, study, 'preprocess', terminal);
    const { stages, datasets, warnings, failure } = pipeline.status;
    const preparation = { stages, datasets, warnings };
    if (!pipeline.outputs)
      return benchOutcome({ ...preparation, phase: 'Failed', failure }, false, {});

    const data = measuredData(pipeline.outputs, pipeline.markers);
    const snapshot = {
      version: 1,
      pipeline: pipeline.spec,
      code: {},
      preparation,
      ...data,
    } as const;
    const { status, forks } = await measureLocally(
      place,
      { spec, snapshot, codes: codesOf(benchmark) },
      terminal,
    );
    const samples = forks.flatMap((fork) => samplesOf(fork, fork.result));
    return benchOutcome(status, spec.gate !== undefined, { samples });
  });
}

function clusterOnly({ run: { spec }, codeMaps }: Benchmark): string[] {
  const advice = 'which only a cluster has; with --local, compare two checkouts with --against';
  const namesConfigMap = spec.matrix.code?.some(({ configMap }) => !codeMaps[configMap]);
  return [
    ...(spec.baseline ? [`spec.baseline: names a BenchmarkRun, ${advice}`] : []),
    ...(namesConfigMap ? [`spec.matrix.code: names ConfigMaps, ${advice}`] : []),
  ];
}

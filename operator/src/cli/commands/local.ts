/** `run`, `bench` and `results` with `--local`. */
import { copyFile, readFile } from 'node:fs/promises';
import { AGAINST } from '../../api/benchmark-run.ts';
import { gather, type Problem, problemAt } from '../../api/parse.ts';
import { expand } from '../../experiment/design/matrix.ts';
import { measuredData } from '../../experiment/snapshot.ts';
import { alikeSetups, settingWarnings } from '../../local/application.ts';
import { LocalMeasurement, type MeasuredRun } from '../../local/measurement.ts';
import { runPipeline } from '../../local/pipeline.ts';
import { queryWorkload } from '../../local/query-workload.ts';
import { withRuntime, type LocalOptions } from '../../local/runtime.ts';
import { refuseClusterSources } from '../../local/sources.ts';
import { recordOf, samplesOf } from '../../report/record.ts';
import { exitCodeOf, refuse } from '../errors.ts';
import {
  type Benchmark,
  type BenchmarkOptions,
  codesOf,
  readBenchmark,
} from '../study/benchmark.ts';
import { readReadyStudy } from '../study/check-study.ts';
import { commitOf } from '../study/git-ref.ts';
import type { Overrides } from '../study/overrides.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { publishedResults } from './answers.ts';
import { benchOutcome, runOutcome } from './outcomes.ts';
import { type ResultOptions, saveResults } from './result-files.ts';

const NOTHING_RUNS = 'Spark is stopped, and the next command reuses the finished stages';
const INTERRUPTED = {
  stage: 'cli',
  reason: 'Interrupted',
  message: 'interrupted; Spark is stopped, and the same command goes on from the finished forks',
} as const;

export async function run(
  folder: string,
  options: Overrides & LocalOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const study = await readLocalStudy(folder, options, terminal);
  return withRuntime(study, options, async (runtime) => {
    const { spec, status } = await runPipeline(
      runtime,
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
  return benchHere(await readBenchmark(folder, options), options, terminal);
}

export async function benchHere(
  benchmark: Benchmark,
  options: LocalOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const {
    study,
    run: { spec, metadata },
  } = benchmark;
  refuseClusterSources(study);
  refuse(benchmark.run, clusterOnly(benchmark));
  refuse(benchmark.run, alikeSetups(expand(spec, study.pipeline.spec, codesOf(benchmark))));
  terminal.leftRunning = NOTHING_RUNS;
  return withRuntime(study, options, async (runtime) => {
    // The forks run every query themselves, and check the answers.
    const pipeline = await runPipeline(runtime, study, 'preprocess', terminal);
    const { stages, datasets, warnings, failure } = pipeline.status;
    const preparation = { stages, datasets, warnings };
    const [commit, against] = [await commitOf(study.folder), metadata.annotations?.[AGAINST]];
    const specs = { spec, pipelineSpec: study.pipeline.spec, commit, against };
    if (!pipeline.outputs)
      return benchOutcome(recordOf({ ...preparation, phase: 'Failed', failure }, specs));

    const data = measuredData(pipeline.outputs, pipeline.markers);
    const snapshot = {
      version: 1,
      pipeline: pipeline.spec,
      code: {},
      preparation,
      ...data,
    } as const;
    const workload = await queryWorkload(runtime, spec, snapshot, codesOf(benchmark));
    const measurement = await LocalMeasurement.open(runtime, workload);
    const outcomeOf = ({ status, forks }: MeasuredRun) => {
      const samples = forks.flatMap((fork) => samplesOf(fork, fork.result));
      return benchOutcome(recordOf(status, { ...specs, samples }));
    };
    terminal.onInterrupt = () => Promise.resolve(outcomeOf(measurement.soFar(INTERRUPTED)));
    return outcomeOf(await measurement.measure(terminal));
  });
}

/** Runs whatever stages are not up to date, which after `run --local` is none. */
export async function results(
  folder: string,
  options: Overrides & LocalOptions & ResultOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const study = await readLocalStudy(folder, options, terminal);
  return withRuntime(study, options, async (runtime) => {
    const { spec, status } = await runPipeline(runtime, study, 'query', terminal);
    const { failure } = status;
    if (failure) return { exitCode: exitCodeOf(failure), json: { phase: 'Failed', failure } };
    return saveResults(publishedResults(spec, status), copyFile, options, terminal);
  });
}

async function readLocalStudy(folder: string, options: Overrides, terminal: Terminal) {
  const study = await readReadyStudy(folder, options);
  refuseClusterSources(study);
  terminal.leftRunning = NOTHING_RUNS;
  return study;
}

function clusterOnly({ run: { spec }, codeMaps }: Benchmark): Problem[] {
  const advice = 'which only a cluster has; with --local, compare two checkouts with --against';
  const namesConfigMap = spec.matrix.code?.some(({ configMap }) => !codeMaps[configMap]);
  return gather(
    spec.baseline && problemAt(['spec', 'baseline'], `names a BenchmarkRun, ${advice}`),
    namesConfigMap && problemAt(['spec', 'matrix', 'code'], `names ConfigMaps, ${advice}`),
  );
}

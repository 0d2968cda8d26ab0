/** `run`, `bench` and `results` with `--local`. */
import { copyFile, readFile } from 'node:fs/promises';
import { AGAINST } from '../../api/benchmark-run.ts';
import { gather, type Problem, problemAt } from '../../api/parse.ts';
import { expand } from '../../experiment/design/matrix.ts';
import { measuredData } from '../../experiment/snapshot.ts';
import { alikeSetups, settingWarnings } from '../../local/application.ts';
import { LocalMeasurement, type MeasuredRun } from '../../local/measurement.ts';
import { runPipeline } from '../../local/pipeline.ts';
import { withRuntime, type LocalOptions } from '../../local/runtime.ts';
import type { LineOptions } from '../../local/setups.ts';
import { refuseClusterSources } from '../../local/sources.ts';
import { prepareWorkload } from '../../local/workload.ts';
import { recordOf, samplesOf } from '../../report/record.ts';
import { isJob } from '../../api/query.ts';
import { exitCodeOf, refuse } from '../errors.ts';
import { type Benchmark, codesOf } from '../study/benchmark.ts';
import { readReadyStudy } from '../study/check-study.ts';
import { commitOf } from '../study/git-ref.ts';
import type { Overrides } from '../study/overrides.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { publishedResults } from './answers.ts';
import { benchOutcome, runOutcome } from './outcomes.ts';
import { type ResultOptions, saveResults } from './result-files.ts';

const NOTHING_RUNS = 'Spark is stopped, and the next command reuses the finished stages';
const INTERRUPTED = { stage: 'cli', reason: 'Interrupted' } as const;

export async function runLocally(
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

export async function benchLocally(
  benchmark: Benchmark,
  options: LocalOptions & LineOptions,
  terminal: Terminal,
  outcomeOf = benchOutcome,
): Promise<Outcome> {
  const {
    study,
    run: { spec, metadata },
  } = benchmark;
  refuseClusterSources(study);
  refuse(benchmark.run, clusterOnly(benchmark));
  refuse(benchmark.run, alikeSetups(expand(spec, study.pipeline.spec, codesOf(benchmark))));
  terminal.leftRunning = NOTHING_RUNS;
  return withRuntime({ ...study, run: spec }, options, async (runtime) => {
    // The forks run every query themselves, and check the answers.
    const pipeline = await runPipeline(runtime, study, 'preprocess', terminal);
    const { stages, datasets, warnings, failure } = pipeline.status;
    const preparation = { stages, datasets, warnings };
    const [commit, against] = [await commitOf(study.folder), metadata.annotations?.[AGAINST]];
    const workFolder = runtime.files.root;
    const specs = { spec, pipelineSpec: study.pipeline.spec, commit, against, workFolder };
    if (!pipeline.outputs)
      return outcomeOf(recordOf({ ...preparation, phase: 'Failed', failure }, specs));

    const data = measuredData(pipeline.outputs, pipeline.markers);
    const snapshot = {
      version: 1,
      pipeline: pipeline.spec,
      code: {},
      preparation,
      ...data,
    } as const;
    const codes = codesOf(benchmark);
    const workload = await prepareWorkload(runtime, { spec, snapshot, codes }, options);
    const measurement = await LocalMeasurement.open(runtime, workload);
    const conclude = ({ status, forks }: MeasuredRun) => {
      const samples = forks.flatMap((fork) => samplesOf(fork, fork.result));
      return outcomeOf(recordOf(status, { ...specs, samples }));
    };
    const message = pipeline.spec.queries.some(isJob)
      ? 'interrupted; the job is being stopped'
      : 'interrupted; Spark is stopped, and the same command goes on from the finished forks';
    terminal.onInterrupt = () =>
      Promise.resolve(conclude(measurement.soFar({ ...INTERRUPTED, message })));
    return conclude(await measurement.measure(terminal).finally(() => workload.stop()));
  });
}

/** Runs whatever stages are not up to date, which after `run --local` is none. */
export async function saveLocalResults(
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

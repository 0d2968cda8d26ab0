import { type BenchmarkRun, EXPECTS_PIPELINE, type RunStatus } from '../api/benchmark-run.ts';
import type { PipelineStatus } from '../api/pipeline.ts';
import { forkResultSchema } from '../api/report.ts';
import { isFinished } from '../benchmark/lifecycle.ts';
import { parseResult } from '../jobs/task.ts';
import type { ConfigMap } from '../kube/config-maps.ts';
import { controllerReference, describe, ref, typeOf } from '../kube/objects.ts';
import { definitionOf } from '../pipeline/inputs.ts';
import { shortHash } from '../stack/names.ts';
import { type Benchmark, type BenchmarkOptions, readBenchmark } from './benchmark.ts';
import { type ClusterOptions, connect, type Connection, create, follow } from './connection.ts';
import {
  applyStudy,
  codeConfigMap,
  drivePipeline,
  missingUploads,
  showPreparation,
} from './drive-pipeline.ts';
import { benchOutcome, samplesOf } from './outcomes.ts';
import type { Outcome, Terminal } from './terminal.ts';

/** A finished run has to last until its result has been read. */
const MIN_TTL_SECONDS = 60;

export async function bench(
  folder: string,
  options: BenchmarkOptions & ClusterOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const benchmark = await readBenchmark(folder, options);
  const { study } = benchmark;
  const connection = connect(options, study.pipeline.metadata.namespace);
  const pipeline = await applyStudy(connection, study);
  terminal.leftRunning = `${describe(pipeline)} goes on in namespace ${connection.namespace}`;

  if (study.uploads.length > 0) {
    const isFarEnough = (status: PipelineStatus): boolean =>
      missingUploads(study.uploads, status).length === 0;
    const { failure, stages } = await drivePipeline(pipeline, {
      connection,
      terminal,
      uploads: study.uploads,
      isFarEnough,
    });
    if (failure) return benchOutcome({ phase: 'Failed', failure, stages }, false, {});
  }
  const run = await createRun(connection, benchmark, definitionOf(pipeline, study.code));
  terminal.note(`created ${describe(run)}`);
  terminal.leftRunning = `${describe(run)} goes on; to stop it: kubectl delete swr ${run.metadata.name} -n ${connection.namespace}`;

  const status = await followRun(connection, run, terminal);
  const { gate, baseline } = benchmark.run.spec;
  return benchOutcome(status, (gate ?? baseline) !== undefined, {
    run: run.metadata.name,
    samples: await readSamples(connection, status),
  });
}

/** Each invocation is a new run, so that earlier ones stay to serve as baselines. */
async function createRun(
  { client, namespace }: Connection,
  { run, codeMaps }: Benchmark,
  pipelineDefinition: string,
): Promise<BenchmarkRun> {
  const name = `${run.metadata.name.slice(0, 240)}-${shortHash([Date.now(), process.pid]).slice(0, 6)}`;
  const annotations = { ...run.metadata.annotations, [EXPECTS_PIPELINE]: pipelineDefinition };
  const ttl = run.spec.ttlSecondsAfterFinished;
  const created = await create<BenchmarkRun>(client, {
    ...typeOf('BenchmarkRun'),
    metadata: { ...run.metadata, namespace, name, annotations },
    spec: {
      ...run.spec,
      ttlSecondsAfterFinished: ttl === undefined ? ttl : Math.max(ttl, MIN_TTL_SECONDS),
    },
  });
  for (const [codeName, code] of Object.entries(codeMaps)) {
    const configMap = codeConfigMap(namespace, codeName, code);
    await client.create({
      ...configMap,
      metadata: { ...configMap.metadata, ownerReferences: [controllerReference(created)] },
    });
  }
  return created;
}

async function followRun(
  { client }: Connection,
  created: BenchmarkRun,
  terminal: Terminal,
): Promise<RunStatus> {
  const updates = follow<BenchmarkRun>(client, created, ({ status }) => status !== undefined);
  for (;;) {
    const { value: run } = await updates.next();
    const { status = {} } = run;
    if (isFinished(run)) return status;
    const { forksDone = 0, forksTotal, percent = 0, secondsLeft } = status.progress ?? {};
    if (forksTotal === undefined || (status.waiting && status.waiting.reason !== 'Starting')) {
      showPreparation(terminal, status);
    } else {
      const left =
        secondsLeft === undefined
          ? ''
          : `, about ${secondsLeft < 90 ? `${secondsLeft} s` : `${Math.round(secondsLeft / 60)} min`} left`;
      terminal.progress(
        `fork ${Math.min(forksDone + 1, forksTotal)} of ${forksTotal}`,
        `${percent}%${left}`,
      );
    }
  }
}

async function readSamples(
  { client, namespace }: Connection,
  { forks = [] }: RunStatus,
): Promise<object[]> {
  const samples = [];
  for (const fork of forks) {
    const configMap = await client.get<ConfigMap>(ref('ConfigMap', namespace, fork.report));
    const result = configMap && parseResult(configMap, forkResultSchema).data;
    if (result) samples.push(...samplesOf(fork, result));
  }
  return samples;
}

import { type BenchmarkRun, COMMIT, EXPECTS_PIPELINE } from '../../api/benchmark-run.ts';
import { definitionOf, type PipelineStatus } from '../../api/pipeline.ts';
import { controllerReference, describe, typeOf } from '../../kube/objects.ts';
import { recordOf } from '../../report/record.ts';
import { shortHash } from '../../util/names.ts';
import { watchRun } from '../remote/cluster-run.ts';
import { type ClusterOptions, connect, type Connection, create } from '../remote/connection.ts';
import {
  applyStudy,
  codeConfigMap,
  drivePipeline,
  missingUploads,
} from '../remote/drive-pipeline.ts';
import { logsAdvice } from '../remote/resources.ts';
import type { Benchmark } from '../study/benchmark.ts';
import { commitOf } from '../study/git-ref.ts';
import { withTablesUploaded } from '../study/table-uploads.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { benchOutcome } from './outcomes.ts';

/** A finished run has to last until its result has been read. */
const MIN_TTL_SECONDS = 60;

export async function benchOnCluster(
  benchmark: Benchmark,
  options: ClusterOptions,
  terminal: Terminal,
  outcomeOf = benchOutcome,
): Promise<Outcome> {
  const study = await withTablesUploaded(benchmark.study);
  const connection = connect(options, study.pipeline.metadata.namespace);
  // The run asks for a probe of its own. One before it serves only to learn what to upload.
  const pipeline = await applyStudy(connection, study, { lookAgain: study.uploads.length > 0 });
  terminal.leftRunning = `${describe(pipeline)} goes on in namespace ${connection.namespace}, but no run was made; run this command again`;

  if (study.uploads.length > 0) {
    const isFarEnough = (status: PipelineStatus): boolean =>
      missingUploads(study.uploads, status).length === 0;
    const { failure, stages } = await drivePipeline(pipeline, {
      connection,
      terminal,
      uploads: study.uploads,
      isFarEnough,
    });
    if (failure) {
      const outcome = outcomeOf(recordOf({ phase: 'Failed', failure, stages }));
      return { ...outcome, advice: logsAdvice(connection, pipeline, failure) };
    }
  }
  const run = await createRun(connection, benchmark, definitionOf(pipeline, study.code));
  terminal.note(`created ${describe(run)}`);
  return watchRun(connection, run, terminal, outcomeOf);
}

/** Each invocation is a new run, so that earlier ones stay to serve as baselines. */
async function createRun(
  { client, namespace }: Connection,
  { study, run, codeMaps }: Benchmark,
  pipelineDefinition: string,
): Promise<BenchmarkRun> {
  const name = `${run.metadata.name.slice(0, 240)}-${shortHash([Date.now(), process.pid]).slice(0, 6)}`;
  const commit = await commitOf(study.folder);
  const annotations = {
    ...(commit && { [COMMIT]: commit }),
    ...run.metadata.annotations,
    [EXPECTS_PIPELINE]: pipelineDefinition,
  };
  const ttl = run.spec.ttlSecondsAfterFinished;
  const created = await create<BenchmarkRun>(client, {
    ...typeOf('BenchmarkRun'),
    metadata: { ...run.metadata, namespace, name, annotations },
    spec: {
      ...run.spec,
      pipelineRef: { name: study.pipeline.metadata.name },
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

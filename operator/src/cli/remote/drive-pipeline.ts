/** Puts a study on the cluster, and sees its Pipeline through. */
import type { Code } from '../../api/code.ts';
import {
  AWAITING_UPLOAD,
  type Pipeline,
  type PipelineStatus,
  REQUESTED_AT,
} from '../../api/pipeline.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { describe, typeOf } from '../../kube/objects.ts';
import type { Upload } from '../../local/uploads.ts';
import type { ReadyStudy } from '../study/overrides.ts';
import type { Terminal } from '../terminal.ts';
import { type Connection, follow, put } from './connection.ts';
import { upload } from './gateway.ts';

export function codeConfigMap(namespace: string, name: string, data: Code): ConfigMap {
  return { ...typeOf('ConfigMap'), metadata: { namespace, name }, data };
}

export async function applyStudy(
  { client, namespace }: Connection,
  { pipeline, code, configMaps }: ReadyStudy,
  { lookAgain } = { lookAgain: true },
): Promise<Pipeline> {
  await put(client, codeConfigMap(namespace, pipeline.spec.code?.configMap ?? '', code));
  for (const [name, binaryData] of Object.entries(configMaps)) {
    await put(client, { ...typeOf('ConfigMap'), metadata: { namespace, name }, binaryData });
  }
  const annotations = { ...pipeline.metadata.annotations, ...(lookAgain && newRequest()) };
  return put<Pipeline>(client, {
    ...typeOf('Pipeline'),
    metadata: { ...pipeline.metadata, namespace, annotations },
    spec: pipeline.spec,
  });
}

function newRequest(): Record<string, string> {
  return { [REQUESTED_AT]: new Date().toISOString() };
}

export interface Drive {
  connection: Connection;
  terminal: Terminal;
  uploads: Upload[];
  /** Stops before the Pipeline has succeeded or failed. */
  isFarEnough?: (status: PipelineStatus) => boolean;
}

/** Uploads files when the Pipeline asks for them, which it does only if HDFS lacks them. */
export async function drivePipeline(applied: Pipeline, drive: Drive): Promise<PipelineStatus> {
  const { client } = drive.connection;
  let request = applied.metadata.annotations?.[REQUESTED_AT];
  const isCurrent = ({ metadata, status }: Pipeline): boolean => {
    if (
      metadata.generation !== applied.metadata.generation ||
      metadata.annotations?.[REQUESTED_AT] !== request
    ) {
      throw new Error(
        `${describe(applied)} was changed by someone else, so its answers would not be this study's`,
      );
    }
    return status !== undefined && status.requestedAt === request;
  };
  const updates = follow(client, applied, isCurrent);
  for (;;) {
    const { status = {} } = (await updates.next()).value;
    if (status.phase === 'Succeeded' || status.phase === 'Failed' || drive.isFarEnough?.(status))
      return status;
    showPreparation(drive.terminal, status);
    if (status.waiting?.reason === AWAITING_UPLOAD) {
      await uploadMissing(applied, status, drive);
      request = (await client.merge(applied, { metadata: { annotations: newRequest() } })).metadata
        .annotations?.[REQUESTED_AT];
    }
  }
}

export function missingUploads(uploads: Upload[], { outputs = [] }: PipelineStatus): Upload[] {
  return uploads.filter(({ digest }) => !outputs.some(({ fingerprint }) => fingerprint === digest));
}

async function uploadMissing(
  pipeline: Pipeline,
  status: PipelineStatus,
  { connection, terminal, uploads }: Drive,
): Promise<void> {
  const missing = missingUploads(uploads, status);
  if (missing.length === 0)
    throw new Error(`${status.waiting?.object ?? ''} needs an upload; give its files with --data`);
  for (const files of missing) {
    const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
    const total = megabytes(files.files.reduce((sum, { bytes }) => sum + bytes, 0));
    const show = (bytes: number): void =>
      terminal.progress(`uploading ${files.name}`, `${megabytes(bytes)} of ${total} MB`);
    show(0);
    await upload({ client: connection.client, pipeline }, files, show);
  }
}

export function showPreparation(
  terminal: Terminal,
  { waiting, stages = [] }: Pick<PipelineStatus, 'waiting' | 'stages'>,
): void {
  const running = stages.find(({ state }) => state === 'Running');
  if (running && (!waiting || ['Starting', 'PipelineRunning'].includes(waiting.reason)))
    terminal.progress(running.name, running.message);
  else if (waiting)
    terminal.progress(`waiting for ${waiting.object} (${waiting.reason})`, waiting.message);
}

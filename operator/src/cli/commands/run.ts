import { describe } from '../../kube/objects.ts';
import { type ClusterOptions, connect } from '../remote/connection.ts';
import { applyStudy, drivePipeline } from '../remote/drive-pipeline.ts';
import { fetchFiles } from '../remote/gateway.ts';
import { logsAdvice } from '../remote/resources.ts';
import { readReadyStudy } from '../study/check-study.ts';
import type { Overrides } from '../study/overrides.ts';
import { withTablesUploaded } from '../study/table-uploads.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { runOutcome } from './outcomes.ts';

export async function runOnCluster(
  folder: string,
  options: Overrides & ClusterOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const study = await withTablesUploaded(await readReadyStudy(folder, options));
  const connection = connect(options, study.pipeline.metadata.namespace);
  const pipeline = await applyStudy(connection, study);
  terminal.leftRunning = `${describe(pipeline)} goes on in namespace ${connection.namespace}; run this command again for its answers`;

  const status = await drivePipeline(pipeline, { connection, terminal, uploads: study.uploads });
  const gateway = { client: connection.client, pipeline };
  const read = (files: string[]) => fetchFiles(gateway, files);
  const outcome = await runOutcome(study.pipeline.spec, status, read);
  return { ...outcome, advice: logsAdvice(connection, pipeline, status.failure) };
}

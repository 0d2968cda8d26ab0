import { describe } from '../kube/objects.ts';
import { readReadyStudy } from './check-study.ts';
import { type ClusterOptions, connect } from './connection.ts';
import { applyStudy, drivePipeline } from './drive-pipeline.ts';
import { fetchFiles } from './gateway.ts';
import { runOutcome } from './outcomes.ts';
import type { Overrides } from './overrides.ts';
import { logsAdvice } from './subjects.ts';
import type { Outcome, Terminal } from './terminal.ts';

export async function run(
  folder: string,
  options: Overrides & ClusterOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const study = await readReadyStudy(folder, options);
  const connection = connect(options, study.pipeline.metadata.namespace);
  const pipeline = await applyStudy(connection, study);
  terminal.leftRunning = `${describe(pipeline)} goes on in namespace ${connection.namespace}; run this command again for its answers`;

  const status = await drivePipeline(pipeline, { connection, terminal, uploads: study.uploads });
  const gateway = { client: connection.client, pipeline };
  const read = (files: string[]) => fetchFiles(gateway, files);
  const outcome = await runOutcome(study.pipeline.spec, status, read);
  return { ...outcome, advice: logsAdvice(connection, pipeline, status.failure) };
}

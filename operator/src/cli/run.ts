import { describe } from '../kube/objects.ts';
import { renderResults } from '../report/results.ts';
import { readAnswers } from './answers.ts';
import { type ClusterOptions, connect } from './connection.ts';
import { applyStudy, drivePipeline } from './drive-pipeline.ts';
import { exitCodeOf } from './errors.ts';
import { fetchFiles } from './gateway.ts';
import { type Overrides, withOverrides } from './overrides.ts';
import { readStudy } from './study.ts';
import type { Outcome, Terminal } from './terminal.ts';

export async function run(
  folder: string,
  options: Overrides & ClusterOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const study = await withOverrides(await readStudy(folder), options);
  const connection = connect(options, study.pipeline.metadata.namespace);
  const pipeline = await applyStudy(connection, study);
  terminal.leftRunning = `${describe(pipeline)} goes on in namespace ${connection.namespace}; run this command again for its answers`;

  const status = await drivePipeline(pipeline, { connection, terminal, uploads: study.uploads });
  const { phase = 'Failed', failure, datasets = {}, stages } = status;
  const gateway = { client: connection.client, pipeline };
  const answers = failure
    ? { results: {}, warnings: [] }
    : await readAnswers(study.pipeline.spec, status, (files) => fetchFiles(gateway, files));
  const warnings = [...(status.warnings ?? []), ...answers.warnings];
  return {
    exitCode: exitCodeOf(failure),
    json: { phase, failure, datasets, stages, results: answers.results, warnings },
    text: (style) =>
      renderResults(answers.results, { ...status, warnings, failure: undefined }, style),
  };
}

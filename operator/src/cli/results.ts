import { pipelineSpecSchema } from '../api/pipeline.ts';
import { describe } from '../kube/objects.ts';
import type { LocalOptions } from '../local/workplace.ts';
import { publishedResults } from './answers.ts';
import { type ClusterOptions, connect } from './connection.ts';
import { UsageError } from './errors.ts';
import { download } from './gateway.ts';
import type { Overrides } from './overrides.ts';
import { type ResultOptions, saveResults } from './result-files.ts';
import { isTakenUp } from './status.ts';
import { commandOn, findSubject, pipelineOf } from './subjects.ts';
import type { Outcome, Terminal } from './terminal.ts';

export type ResultsOptions = ResultOptions & ClusterOptions & LocalOptions & Overrides;

export async function results(
  name: string,
  options: ResultsOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (options.data ?? options.rows ?? options.param ?? options.query)
    throw new UsageError(
      '--data, --rows, --param and --query need --local; on a cluster, give them to run',
    );
  const connection = connect(options);
  const subject = await findSubject(connection, name, ['Pipeline', 'BenchmarkRun']);
  const pipeline = await pipelineOf(connection, subject);
  if (!pipeline) throw new Error(`the Pipeline of ${describe(subject)} is not there`);
  const { status = {} } = pipeline;
  // What an earlier spec left behind would pass for this one's answers.
  if (!isTakenUp(pipeline) || status.phase !== 'Succeeded')
    throw new Error(
      `${describe(pipeline)} has no current answers; see why with ${commandOn(connection, 'status', pipeline)}`,
    );
  const published = publishedResults(pipelineSpecSchema.parse(pipeline.spec), status);
  const gateway = { client: connection.client, pipeline };
  return saveResults(published, (file, to) => download(gateway, file, to), options, terminal);
}

import { pipelineSpecSchema } from '../../api/pipeline.ts';
import { describe } from '../../kube/objects.ts';
import type { LocalOptions } from '../../local/runtime.ts';
import { UsageError } from '../../util/errors.ts';
import { type ClusterOptions, connect } from '../remote/connection.ts';
import { download } from '../remote/gateway.ts';
import { commandOn, findResource, pipelineOf } from '../remote/resources.ts';
import type { Overrides } from '../study/overrides.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { publishedResults } from './answers.ts';
import { type ResultOptions, saveResults } from './result-files.ts';
import { isTakenUp } from './status.ts';

export type ResultsOptions = ResultOptions & ClusterOptions & LocalOptions & Overrides;

export async function saveClusterResults(
  name: string,
  options: ResultsOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (options.data ?? options.rows ?? options.param ?? options.query)
    throw new UsageError(
      '--data, --rows, --param and --query need --local; on a cluster, give them to run',
    );
  const connection = connect(options);
  const resource = await findResource(connection, name, ['Pipeline', 'BenchmarkRun']);
  const pipeline = await pipelineOf(connection, resource);
  if (!pipeline) throw new Error(`the Pipeline of ${describe(resource)} is not there`);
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

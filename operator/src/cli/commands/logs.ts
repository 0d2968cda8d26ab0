import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { noSuch } from '../../api/suggest.ts';
import { componentOf } from '../../cluster/stack/names.ts';
import { describe, objectPath, ref } from '../../kube/objects.ts';
import { type Pod, podTrouble } from '../../kube/readiness.ts';
import { UsageError } from '../../util/errors.ts';
import { type ClusterOptions, connect } from '../remote/connection.ts';
import { podsAround } from '../remote/pods.ts';
import { findResource, type RunOrPipeline } from '../remote/resources.ts';
import { harmless, type Outcome, success, type Terminal } from '../terminal.ts';

const NO_TIME_LIMIT = 0;

export interface LogOptions extends ClusterOptions {
  output: string;
  part?: string;
  follow?: boolean;
  tail?: number;
}

export async function logs(
  name: string,
  options: LogOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const connection = connect(options);
  const resource = await findResource(connection, name);
  const pod = choosePod(await podsAround(connection, resource), resource, options.part);
  if (!pod) return keptTail(resource, terminal);

  const { container, previous } = containerOf(pod);
  const target = ref('Pod', connection.namespace, pod.metadata.name);
  terminal.note(`${describe(target)}${previous ? ', before its last restart' : ''}`);
  const { follow = false, tail } = options;
  terminal.endsByInterrupt = follow;
  const response = await connection.client.open({
    path: `${objectPath(target)}/log`,
    query: {
      container,
      previous: String(previous),
      follow: String(follow),
      tailLines: tail?.toString(),
    },
    silenceMs: follow ? NO_TIME_LIMIT : undefined,
  });
  const json = { pod: pod.metadata.name };
  if (options.output === 'json') return success({ ...json, log: await text(response) });
  await pipeline(response.setEncoding('utf8'), shown, process.stdout, { end: false });
  return success(json);
}

async function* shown(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const chunk of chunks) yield harmless(chunk.replaceAll('\r', ''));
}

/** The part's newest pod. With no part, the newest Job's, and after a failure the one that failed. */
export function choosePod(
  pods: Pod[],
  resource: RunOrPipeline,
  part: string | undefined,
): Pod | undefined {
  if (part === undefined) {
    const jobs = pods.filter(({ metadata }) => metadata.ownerReferences?.[0]?.kind === 'Job');
    const { failure } = resource.status ?? {};
    const failed = jobs.find(({ status }) => status?.phase === 'Failed');
    // The log of a Job that went well says nothing of a failure.
    return failure && failure.stage !== 'gate' ? failed : jobs[0];
  }
  const pod = pods.find((each) => componentOf(each) === part || each.metadata.name === part);
  if (pod) return pod;
  const parts = [...new Set(pods.flatMap((each) => componentOf(each) ?? []))];
  throw new UsageError(`among the pods of ${describe(resource)}, ${noSuch(part, parts)}`);
}

/** The first container that has not done its work, since that is where the pod stands. */
function containerOf(pod: Pod): { container?: string; previous: boolean } {
  const { initContainerStatuses = [], containerStatuses = [] } = pod.status ?? {};
  const unfinished = initContainerStatuses.find(({ state }) => state?.terminated?.exitCode !== 0);
  const current = unfinished ?? containerStatuses[0];
  const previous = current?.state?.waiting !== undefined && current.restartCount > 0;
  if (!current || (current.state?.waiting && !previous)) {
    const trouble = podTrouble({ ...pod, kind: 'Pod' });
    throw new Error(
      trouble
        ? `there is no log yet (${trouble.reason}): ${trouble.message}`
        : `Pod/${pod.metadata.name} is still starting; try again in a moment`,
    );
  }
  return { container: current.name, previous };
}

function keptTail(resource: RunOrPipeline, terminal: Terminal): Outcome {
  const log = resource.status?.failure?.logTail;
  if (!log)
    throw new Error(
      `${describe(resource)} has no Job with a log to show; name a server, or see its status`,
    );
  terminal.note('The pod is gone. Its status kept the end of the log:');
  return success({ log }, () => `${harmless(log.trimEnd())}\n`);
}

/** Finds the run or Pipeline that the user means by a name. */
import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import type { Pipeline } from '../../api/pipeline.ts';
import type { Failure } from '../../api/status.ts';
import { didYouMean } from '../../api/suggest.ts';
import { pipelineNameOf } from '../../cluster/run-lifecycle.ts';
import { hasStatus } from '../../kube/client.ts';
import { describe, type KubeObject, ref } from '../../kube/objects.ts';
import { UsageError } from '../../util/errors.ts';
import { PROGRAM } from '../program.ts';
import { type Connection, notInstalled } from './connection.ts';

export type RunOrPipeline = BenchmarkRun | Pipeline;
type Kind = 'BenchmarkRun' | 'Pipeline';

/** As kubectl takes them. */
const PREFIXES: [RegExp, Kind][] = [
  [/^(swr|benchmarkruns?(\.stagewatch\.dev)?)\//i, 'BenchmarkRun'],
  [/^(swp|pipelines?(\.stagewatch\.dev)?)\//i, 'Pipeline'],
];
/** What `bench` adds to the name in the file. */
const RUN_SUFFIX = /-[0-9a-f]{6}$/;
const NAMES_SHOWN = 10;

export function isRun(resource: RunOrPipeline): resource is BenchmarkRun {
  return resource.kind === 'BenchmarkRun';
}

export function newestFirst<T extends Pick<KubeObject, 'metadata'>>(objects: T[]): T[] {
  const age = ({ metadata }: T) => metadata.creationTimestamp ?? '';
  return objects.toSorted((a, b) => age(b).localeCompare(age(a)));
}

export async function listOf(
  { client, namespace }: Connection,
  kind: Kind,
): Promise<RunOrPipeline[]> {
  const objects = await client.list<RunOrPipeline>(kind, namespace, '').catch((error: unknown) => {
    throw hasStatus(error, 404) ? notInstalled() : error;
  });
  return newestFirst(objects);
}

/** Tries each kind in turn, unless the name has a prefix. */
export async function findResource(
  connection: Connection,
  given: string,
  usual: Kind[] = ['BenchmarkRun', 'Pipeline'],
): Promise<RunOrPipeline> {
  const [prefix, named] = PREFIXES.find(([pattern]) => pattern.test(given)) ?? [];
  const name = prefix ? given.replace(prefix, '') : given;
  const kinds = named ? [named] : usual;
  const known: string[] = [];
  for (const kind of kinds) {
    const all = await listOf(connection, kind);
    const found =
      all.find(({ metadata }) => metadata.name === name) ??
      all.find((each) => isRun(each) && each.metadata.name.replace(RUN_SUFFIX, '') === name);
    if (found) return found;
    known.push(...all.map(({ metadata }) => metadata.name));
  }
  const others =
    known.length > 0
      ? `it has ${known.slice(0, NAMES_SHOWN).join(', ')}${didYouMean(name, known)}`
      : 'pass another with -n';
  throw new UsageError(
    `namespace ${connection.namespace} has no ${kinds.join(' or ')} named ${name}; ${others}`,
  );
}

/** The resource itself, or the Pipeline that it measures if that is there. */
export async function pipelineOf(
  { client, namespace }: Connection,
  resource: RunOrPipeline,
): Promise<Pipeline | undefined> {
  if (!isRun(resource)) return resource;
  return client.get<Pipeline>(ref('Pipeline', namespace, pipelineNameOf(resource)));
}

/** A command of ours on this very object, ready to paste. */
export function commandOn({ flags }: Connection, verb: string, resource: RunOrPipeline): string {
  const name = isRun(resource) ? resource.metadata.name : describe(resource).toLowerCase();
  return `${PROGRAM} ${verb} ${name} ${flags}`;
}

/** Nothing for a failure that no pod had a part in. */
export function logsAdvice(
  connection: Connection,
  resource: RunOrPipeline,
  failure: Failure | undefined,
): string | undefined {
  if (!failure || ['spec', 'stack', 'gate'].includes(failure.stage)) return undefined;
  return `For the whole log: ${commandOn(connection, 'logs', resource)}`;
}

import { KubeConfig } from '@kubernetes/client-node';
import { hasStatus, KubeClient } from '../../kube/client.ts';
import { describe, type KubeObject, type Ref } from '../../kube/objects.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { pause } from '../../util/time.ts';
import { shellQuoted } from '../program.ts';

const POLL_MS = 500;
/** Outlasts a restart of the API server, or a change of the operator's leader. */
const PATIENCE_MS = 120_000;
const MAX_CONFLICTS = 10;
/** What the library makes up when it finds no kubeconfig. */
const NO_CLUSTER = 'http://localhost:8080';

export interface ClusterOptions {
  kubeconfig?: string;
  context?: string;
  namespace?: string;
}

export interface Connection {
  client: KubeClient;
  namespace: string;
  /** What aims another command at the same place. */
  flags: string;
}

/** As kubectl would: KUBECONFIG, --context, and -n over the manifest's namespace over the context's. */
export function connect(options: ClusterOptions, manifestNamespace?: string): Connection {
  const config = new KubeConfig();
  try {
    if (options.kubeconfig === undefined) config.loadFromDefault();
    else config.loadFromFile(options.kubeconfig);
  } catch (error) {
    throw new UsageError(`cannot read the kubeconfig: ${messageOf(error)}`);
  }
  if (options.context !== undefined) config.setCurrentContext(options.context);
  const context = config.getContextObject(config.getCurrentContext());
  if (!context && options.context !== undefined)
    throw new UsageError(`--context: the kubeconfig has no context ${options.context}`);
  if (!context || config.getCurrentCluster()?.server === NO_CLUSTER)
    throw new UsageError(
      'no cluster is set up: set KUBECONFIG or pass --context; run, bench and results also work with --local',
    );
  const namespace = options.namespace ?? manifestNamespace ?? context.namespace ?? 'default';
  const given = {
    '--kubeconfig': options.kubeconfig,
    '--context': options.context,
    '-n': namespace,
  };
  const flags = Object.entries(given).flatMap(([flag, value]) =>
    value ? [flag, shellQuoted(value)] : [],
  );
  return { client: new KubeClient(config), namespace, flags: flags.join(' ') };
}

export function notInstalled(): Error {
  return new Error('Stagewatch is not installed in this cluster; install its chart first');
}

export async function create<T extends KubeObject>(client: KubeClient, object: T): Promise<T> {
  try {
    return await client.create(object);
  } catch (error) {
    const kindIsUnknown = hasStatus(error, 404) && !error.message.startsWith('namespaces');
    throw kindIsUnknown ? notInstalled() : asUsageError(error);
  }
}

function asUsageError(error: unknown): unknown {
  return hasStatus(error, 422) ? new UsageError(error.message) : error;
}

/** Replaces the whole content. An apply would keep fields that kubectl set, such as another source. */
export async function put<T extends KubeObject>(client: KubeClient, object: T): Promise<T> {
  for (let conflicts = 0; ; conflicts++) {
    try {
      const live = await client.get<T>(object);
      if (!live) return await create(client, object);
      const labels = { ...live.metadata.labels, ...object.metadata.labels };
      const annotations = { ...live.metadata.annotations, ...object.metadata.annotations };
      return await client.replace({
        ...object,
        metadata: { ...live.metadata, labels, annotations },
      });
    } catch (error) {
      if (!hasStatus(error, 409) || conflicts === MAX_CONFLICTS) throw asUsageError(error);
    }
  }
}

/** Yields the object again and again, whenever its status `isCurrent`. */
export async function* follow<T extends KubeObject>(
  client: KubeClient,
  target: Ref,
  isCurrent: (object: T) => boolean,
): AsyncGenerator<T, never> {
  let lastHeard = performance.now();
  for (;;) {
    const seen = await client.get<T>(target).catch((error: unknown) => new Error(messageOf(error)));
    if (!seen) throw new Error(`${describe(target)} was deleted`);
    if (!(seen instanceof Error) && isCurrent(seen)) {
      yield seen;
      lastHeard = performance.now();
    } else if (performance.now() - lastHeard > PATIENCE_MS) {
      throw seen instanceof Error
        ? seen
        : new Error(
            `no operator has taken up ${describe(target)}; is one running, and watching its namespace?`,
          );
    }
    await pause(POLL_MS);
  }
}

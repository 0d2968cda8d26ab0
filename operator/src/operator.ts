import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { BenchmarkRun } from './api/benchmark-run.ts';
import { decideRun } from './benchmark/decide.ts';
import { isActive, isFinished, isMeasuring, pipelineNameOf } from './benchmark/lifecycle.ts';
import { namedConfigMaps, observeRun } from './benchmark/observe.ts';
import { isQueued } from './benchmark/queue.ts';
import { Caches } from './controller/caches.ts';
import { Controller } from './controller/controller.ts';
import type { KubeClient } from './kube/client.ts';
import { LeaderElection } from './kube/leader-election.ts';
import type { KubeObject } from './kube/objects.ts';
import { Metrics } from './metrics.ts';
import { isNamedFor } from './pipeline/claims.ts';
import { decidePipeline } from './pipeline/decide.ts';
import { configMapsOf } from './pipeline/inputs.ts';
import { observePipeline } from './pipeline/observe.ts';
import type { Settings } from './settings.ts';
import { OWNER_UID } from './stack/names.ts';

export interface Operator {
  /** Resolves once every cache has been filled. */
  synced: Promise<void>;
  /** Resolves after a clean stop; rejects when the leader's lease is lost. */
  stopped: Promise<void>;
  metrics: Registry;
}

interface Waker<T> {
  wake: (isConcerned: (object: T) => boolean) => void;
}

export function startOperator(
  client: KubeClient,
  settings: Settings,
  identity: string,
  log: Logger,
  stop: AbortSignal,
): Operator {
  const caches = new Caches(client, settings.watchNamespace, log);
  const metrics = new Metrics(caches);
  const tools = { client, metrics, log };
  const pipelines = new Controller(tools, caches.pipelines, {
    workers: 4,
    observe: (pipeline) => observePipeline(caches, settings, pipeline),
    decide: decidePipeline,
  });
  const runs = new Controller(
    tools,
    caches.runs,
    // One at a time, so that each run sees whether the one before it took a turn.
    { workers: 1, observe: (run) => observeRun(client, caches, settings, run), decide: decideRun },
  );
  wakePipelines(caches, pipelines);
  wakeRuns(caches, runs);

  const { namespace, name, seconds } = settings.lease;
  const election = new LeaderElection(
    client,
    { namespace, name, identity, leaseSeconds: seconds },
    log,
  );
  const watching = caches.run(stop);
  const synced = caches.synced();
  const lead = async (signal: AbortSignal): Promise<void> => {
    metrics.leader.set(1);
    await Promise.all([pipelines.run(signal), runs.run(signal)]);
    metrics.leader.set(0);
  };
  // A standby fills its caches too, so that it can take over at once.
  const stopped = Promise.race([synced, watching]).then(() => election.run(lead, stop));
  return { synced, stopped, metrics: metrics.registry };
}

function onUserConfigMap(
  caches: Caches,
  listener: (isNamedIn: (owner: KubeObject, names: () => string[]) => boolean) => void,
): void {
  caches.configMaps.onChange((current, previous) => {
    const { metadata } = current ?? previous ?? {};
    if (!metadata || metadata.labels?.[OWNER_UID]) return;
    listener(
      (owner, names) =>
        owner.metadata.namespace === metadata.namespace && names().includes(metadata.name),
    );
  });
}

function measures(run: BenchmarkRun, { metadata }: KubeObject): boolean {
  return run.metadata.namespace === metadata.namespace && pipelineNameOf(run) === metadata.name;
}

function wakePipelines(caches: Caches, pipelines: Waker<KubeObject & { spec: unknown }>): void {
  caches.onChildChange((uid) => pipelines.wake(({ metadata }) => metadata.uid === uid));
  onUserConfigMap(caches, (isNamedIn) =>
    pipelines.wake((pipeline) => isNamedIn(pipeline, () => configMapsOf(pipeline.spec))),
  );
  caches.claims.onChange((current, previous) => {
    const claim = current ?? previous;
    if (claim) pipelines.wake((pipeline) => isNamedFor(claim, pipeline));
  });
  caches.runs.onChange((current, previous) => {
    const [is, was] = [current, previous].map(
      (run) => run && [isMeasuring(run), isFinished(run)].join(),
    );
    const run = current ?? previous;
    if (run && is !== was) pipelines.wake((pipeline) => measures(run, pipeline));
  });
}

function wakeRuns(caches: Caches, runs: Waker<BenchmarkRun>): void {
  // An active run also waits on its Pipeline's servers and on other runs' forks. There are few such runs.
  caches.onChildChange((uid) => runs.wake((run) => run.metadata.uid === uid || isActive(run)));
  onUserConfigMap(caches, (isNamedIn) =>
    runs.wake((run) => !isFinished(run) && isNamedIn(run, () => namedConfigMaps(run))),
  );
  caches.pipelines.onChange((current, previous) => {
    const pipeline = current ?? previous;
    if (pipeline) runs.wake((run) => !isFinished(run) && measures(run, pipeline));
  });
  caches.runs.onChange((current, previous) => {
    const [is, was] = [current, previous].map(
      (run) => run && [isActive(run), isQueued(run), isFinished(run)].join(),
    );
    // A newcomer joins the end of the queue, and moves nobody.
    const isNewcomer = current && !previous && isQueued(current);
    if (is !== was && !isNewcomer) runs.wake((run) => !isFinished(run));
  });
}

import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { Caches } from '../cluster/controller/caches.ts';
import { Controller } from '../cluster/controller/controller.ts';
import { Metrics } from '../cluster/controller/metrics.ts';
import { isActive } from '../cluster/run-lifecycle.ts';
import type { Settings } from '../cluster/settings.ts';
import type { KubeClient } from '../kube/client.ts';
import { LeaderElection } from '../kube/leader-election.ts';
import { decidePipeline } from './pipeline/decide.ts';
import { observePipeline } from './pipeline/observe.ts';
import { decideRun } from './run/decide.ts';
import { observeRun } from './run/observe.ts';
import { wakePipelines, wakeRuns } from './triggers.ts';

export interface Operator {
  /** Resolves once every cache has been filled. */
  synced: Promise<void>;
  /** Resolves after a clean stop; rejects when the leader's lease is lost. */
  stopped: Promise<void>;
  metrics: Registry;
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
  const runs = new Controller(tools, caches.runs, {
    // One at a time, so that each run sees whether the one before it took a turn.
    workers: 1,
    isUrgent: isActive,
    observe: (run) => observeRun(client, caches, settings, run),
    decide: decideRun,
  });
  wakePipelines(caches, pipelines);
  wakeRuns(caches, runs, settings.concurrentRuns);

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

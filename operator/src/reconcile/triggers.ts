/** Which objects need a pass when another one changes. */
import type { BenchmarkRun } from '../api/benchmark-run.ts';
import type { Caches } from '../cluster/controller/caches.ts';
import {
  isActive,
  isFinished,
  isMeasuring,
  isQueued,
  pipelineNameOf,
} from '../cluster/run-lifecycle.ts';
import { OWNER_UID } from '../cluster/stack/names.ts';
import type { KubeObject } from '../kube/objects.ts';
import { isNamedFor } from './pipeline/claims.ts';
import { configMapsOf } from './pipeline/inputs.ts';
import { namedConfigMaps } from './run/observe.ts';
import { concernsQueuedRuns } from './run/prerequisites.ts';
import { queueMoves } from './run/queue.ts';

interface Waker<T> {
  wake: (isConcerned: (object: T) => boolean, options?: { urgent: boolean }) => void;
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

export function wakePipelines(
  caches: Caches,
  pipelines: Waker<KubeObject & { spec: unknown }>,
): void {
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

export function wakeRuns(caches: Caches, runs: Waker<BenchmarkRun>, turns: number): void {
  // An active run also waits on its Pipeline's servers and on other runs' forks. There are few such runs.
  caches.onChildChange((uid) => runs.wake((run) => run.metadata.uid === uid || isActive(run)));
  onUserConfigMap(caches, (isNamedIn) =>
    runs.wake((run) => !isFinished(run) && isNamedIn(run, () => namedConfigMaps(run))),
  );
  caches.pipelines.onChange((current, previous) => {
    const pipeline = current ?? previous;
    if (!pipeline) return;
    const queuedToo = concernsQueuedRuns(current, previous);
    runs.wake(
      (run) => !isFinished(run) && (queuedToo || !isQueued(run)) && measures(run, pipeline),
    );
  });
  caches.runs.onChange((current, previous) => {
    const [is, was] = [current, previous].map(
      (run) => run && [isActive(run), isQueued(run), isFinished(run)].join(),
    );
    if (is === was) return;
    // A newcomer behind others of its namespace moves none but those of longer lines, which can wait.
    const isBehind = (run: BenchmarkRun) =>
      run !== current && isQueued(run) && run.metadata.namespace === current?.metadata.namespace;
    if (!previous && current && isQueued(current) && caches.runs.list().some(isBehind)) return;
    const { due, moved } = queueMoves(caches.runs.list(), turns);
    const changed = (current ?? previous)?.metadata.name;
    runs.wake((run) => due.has(run), { urgent: true });
    runs.wake((run) =>
      isQueued(run)
        ? moved.has(run) || run.spec.baseline?.runRef.name === changed
        : !isFinished(run),
    );
  });
}

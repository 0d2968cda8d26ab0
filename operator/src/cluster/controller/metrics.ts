/** What Prometheus reads. No label names a namespace or an object, so the series stay few and tell no tenant's secrets. */
import { Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import { forkResultSchema } from '../../api/report.ts';
import { type Phase, phaseSchema } from '../../api/status.ts';
import type { KubeJob } from '../../api/task.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import type { Kind } from '../../kube/objects.ts';
import { FORK, outcomeOf, parseResult } from '../jobs/task.ts';
import { isQueued } from '../run-lifecycle.ts';
import { componentOf } from '../stack/names.ts';
import type { Caches } from './caches.ts';

export type ReconcileResult = 'success' | 'refused' | 'conflict' | 'error';

export class Metrics {
  readonly registry = new Registry();
  readonly #queues = new Map<Kind, { depth: number }>();

  readonly leader = new Gauge(this.#named('leader', 'Whether this replica is the one that acts.'));
  readonly #reconciles = new Counter({
    ...this.#named('reconciles_total', 'Passes over one object.'),
    labelNames: ['kind', 'result'],
  });
  readonly #reconcileSeconds = new Histogram({
    ...this.#named('reconcile_duration_seconds', 'Time of one pass.'),
    labelNames: ['kind'],
    buckets: exponentialBuckets(0.001, 4, 9),
  });
  readonly #stageSeconds = new Histogram({
    ...this.#named('stage_duration_seconds', 'Wall time of each attempt at a stage or a fork.'),
    labelNames: ['stage', 'result'],
    buckets: exponentialBuckets(2, 2, 14),
  });
  readonly #trialSeconds = new Histogram({
    ...this.#named('trial_duration_seconds', 'Time of each timed trial.'),
    buckets: exponentialBuckets(0.125, 2, 14),
  });

  constructor({ pipelines, runs }: Pick<Caches, 'pipelines' | 'runs'>) {
    this.#gauge('pipelines', 'Pipelines in each phase.', 'phase', () => byPhase(pipelines.list()));
    this.#gauge('runs', 'BenchmarkRuns in each phase.', 'phase', () => byPhase(runs.list()));
    this.#gauge('work_queue_depth', 'Objects that wait for a pass.', 'kind', () =>
      [...this.#queues].map(([kind, { depth }]) => [kind, depth]),
    );
    new Gauge({
      ...this.#named('queued_runs', 'BenchmarkRuns that wait for their turn.'),
      collect() {
        this.set(runs.list().filter(isQueued).length);
      },
    });
  }

  watchQueue(kind: Kind, queue: { depth: number }): void {
    this.#queues.set(kind, queue);
  }

  /** Returns the function that ends the pass. */
  startReconcile(kind: Kind): (result: ReconcileResult) => void {
    const stopTimer = this.#reconcileSeconds.startTimer({ kind });
    return (result) => {
      stopTimer();
      this.#reconciles.inc({ kind, result });
    };
  }

  /** For the one write that gives a report its outcome, so that no restart counts an attempt again. */
  countAttempt(job: KubeJob, report: ConfigMap): void {
    const { seconds = 0, failure } = outcomeOf(report) ?? {};
    const stage = componentOf(job) ?? '';
    this.#stageSeconds.observe({ stage, result: failure ? 'failure' : 'success' }, seconds);
    if (failure || stage !== FORK) return;
    const cells = parseResult(report, forkResultSchema).data?.cells ?? [];
    for (const trial of cells.flatMap(({ trials }) => trials)) this.#trialSeconds.observe(trial);
  }

  #named(name: string, help: string) {
    return { name: `stagewatch_${name}`, help, registers: [this.registry] };
  }

  #gauge(name: string, help: string, label: string, read: () => [string, number][]): void {
    new Gauge({
      ...this.#named(name, help),
      labelNames: [label],
      collect() {
        for (const [value, count] of read()) this.set({ [label]: value }, count);
      },
    });
  }
}

function byPhase(objects: { status?: { phase?: Phase } }[]): [string, number][] {
  return phaseSchema.options.map((phase) => [
    phase,
    objects.filter(({ status }) => (status?.phase ?? 'Pending') === phase).length,
  ]);
}

import type { Logger } from 'pino';
import { hasStatus } from '../../kube/client.ts';
import { recordEvent } from '../../kube/events.ts';
import type { Informer } from '../../kube/informer.ts';
import { describe, keyOf, type KubeObject } from '../../kube/objects.ts';
import type { Obstacle } from '../../kube/readiness.ts';
import { WorkQueue } from '../../kube/work-queue.ts';
import { canonicalJson } from '../../util/json.ts';
import { perform, type Tools } from './actions.ts';
import type { ReconcileResult } from './metrics.ts';
import { type CommonStatus, noticesBetween } from './notices.ts';
import type { Decision } from './step.ts';

/** Nothing tells us when a quota or a policy stops refusing. */
const REFUSAL_RECHECK_SECONDS = 5;

export interface Reconciler<T, Status, Observed> {
  /** How many objects may be reconciled at once. */
  workers: number;
  /** Such an object goes ahead of all others that wait for a pass. */
  isUrgent?: (object: T) => boolean;
  observe: (object: T) => Promise<Observed>;
  /** Pure. `refusal` is a write of the same decision that has just been refused. */
  decide: (observed: Observed, now: Date, refusal?: Obstacle) => Decision<Status>;
}

interface Pass {
  result: ReconcileResult;
  recheckSeconds?: number;
}

/** Observes, decides and acts for each object of one kind, with at most one status write per pass. */
export class Controller<
  Status extends CommonStatus,
  T extends KubeObject & { status?: Status },
  Observed,
> {
  readonly #tools: Tools;
  readonly #informer: Informer<T>;
  readonly #reconciler: Reconciler<T, Status, Observed>;
  readonly #queue: WorkQueue;

  constructor(tools: Tools, informer: Informer<T>, reconciler: Reconciler<T, Status, Observed>) {
    this.#tools = tools;
    this.#informer = informer;
    this.#reconciler = reconciler;
    this.#queue = new WorkQueue((key) => this.#handle(key), reconciler.workers);
    tools.metrics.watchQueue(informer.kind, this.#queue);
    informer.onChange((current, previous) => {
      // One that has just stopped being urgent still has to free what it was using.
      if (current) this.#add(current, previous && reconciler.isUrgent?.(previous));
    });
  }

  wake(isConcerned: (object: T) => boolean, { urgent } = { urgent: false }): void {
    for (const object of this.#informer.list().filter(isConcerned)) this.#add(object, urgent);
  }

  run(signal: AbortSignal): Promise<void> {
    return this.#queue.run(signal);
  }

  #add(object: T, urgent = false): void {
    this.#queue.add(keyOf(object), { urgent: urgent || !!this.#reconciler.isUrgent?.(object) });
  }

  async #handle(key: string): Promise<number | undefined> {
    const [namespace = '', name = ''] = key.split('/');
    const object = this.#informer.get(namespace, name);
    if (!object || object.metadata.deletionTimestamp) return undefined;
    const log = this.#tools.log.child({ kind: object.kind, namespace, name });
    const finish = this.#tools.metrics.startReconcile(object.kind);
    try {
      const { result, recheckSeconds } = await this.#reconcile(object, log);
      finish(result);
      return recheckSeconds;
    } catch (error) {
      // Someone else changed or deleted an object first; the next pass sees that.
      const isConflict = hasStatus(error, 404, 409);
      log[isConflict ? 'debug' : 'error']({ err: error }, 'reconcile failed; will retry');
      finish(isConflict ? 'conflict' : 'error');
      throw error;
    }
  }

  async #reconcile(object: T, log: Logger): Promise<Pass> {
    const observed = await this.#reconciler.observe(object);
    const now = new Date();
    const decision = this.#reconciler.decide(observed, now);
    for (const action of decision.actions)
      log.debug({ action: action.do, object: describe(action.object) }, 'acting');
    const refusal = await perform(this.#tools, decision.actions);
    // The outcome brings the next pass at once, and the next Job should not wait for this one's status.
    if (!refusal && decision.actions.some((action) => action.do === 'recordOutcome'))
      return { result: 'success', recheckSeconds: decision.recheckSeconds };
    await this.#writeStatus(
      object,
      refusal ? this.#reconciler.decide(observed, now, refusal).status : decision.status,
      log,
    );
    return refusal
      ? { result: 'refused', recheckSeconds: REFUSAL_RECHECK_SECONDS }
      : { result: 'success', recheckSeconds: decision.recheckSeconds };
  }

  async #writeStatus(object: T, status: Status, log: Logger): Promise<void> {
    if (canonicalJson(status) === canonicalJson(object.status ?? {})) return;
    const { client } = this.#tools;
    this.#informer.remember(await client.replace({ ...object, status }, '/status'));
    for (const notice of noticesBetween(object.status ?? {}, status)) {
      log.info({ reason: notice.reason }, notice.message);
      await recordEvent(client, object, notice).catch((error: unknown) => {
        log.warn({ err: error }, 'could not record an Event');
      });
    }
  }
}

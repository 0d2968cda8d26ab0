import type { Logger } from 'pino';
import { hasStatus, type KubeClient } from '../kube/client.ts';
import { recordEvent } from '../kube/events.ts';
import type { Informer } from '../kube/informer.ts';
import { describe, keyOf, type KubeObject } from '../kube/objects.ts';
import type { Obstacle } from '../kube/readiness.ts';
import { WorkQueue } from '../kube/work-queue.ts';
import { canonicalJson } from '../util/json.ts';
import { perform } from './actions.ts';
import { type CommonStatus, noticesBetween } from './notices.ts';
import type { Decision } from './step.ts';

/** Nothing tells us when a quota or a policy stops refusing. */
const REFUSAL_RECHECK_SECONDS = 5;

export interface Reconciler<T, Status, Observed> {
  /** How many objects may be reconciled at once. */
  workers: number;
  observe: (object: T) => Promise<Observed>;
  /** Pure. `refusal` is a write of the same decision that has just been refused. */
  decide: (observed: Observed, now: Date, refusal?: Obstacle) => Decision<Status>;
}

/** Observes, decides and acts for each object of one kind, with at most one status write per pass. */
export class Controller<
  Status extends CommonStatus,
  T extends KubeObject & { status?: Status },
  Observed,
> {
  readonly #client: KubeClient;
  readonly #informer: Informer<T>;
  readonly #reconciler: Reconciler<T, Status, Observed>;
  readonly #log: Logger;
  readonly #queue: WorkQueue;

  constructor(
    client: KubeClient,
    informer: Informer<T>,
    reconciler: Reconciler<T, Status, Observed>,
    log: Logger,
  ) {
    this.#client = client;
    this.#informer = informer;
    this.#reconciler = reconciler;
    this.#log = log;
    this.#queue = new WorkQueue((key) => this.#handle(key), reconciler.workers);
    informer.onChange((current) => {
      if (current) this.#queue.add(keyOf(current));
    });
  }

  wake(isConcerned: (object: T) => boolean): void {
    for (const object of this.#informer.list().filter(isConcerned)) this.#queue.add(keyOf(object));
  }

  run(signal: AbortSignal): Promise<void> {
    return this.#queue.run(signal);
  }

  async #handle(key: string): Promise<number | undefined> {
    const [namespace = '', name = ''] = key.split('/');
    const object = this.#informer.get(namespace, name);
    if (!object || object.metadata.deletionTimestamp) return undefined;
    const log = this.#log.child({ kind: object.kind, namespace, name });
    try {
      return await this.#reconcile(object, log);
    } catch (error) {
      // Someone else changed or deleted an object first; the next pass sees that.
      log[hasStatus(error, 404, 409) ? 'debug' : 'error'](
        { err: error },
        'reconcile failed; will retry',
      );
      throw error;
    }
  }

  async #reconcile(object: T, log: Logger): Promise<number | undefined> {
    const observed = await this.#reconciler.observe(object);
    const now = new Date();
    const decision = this.#reconciler.decide(observed, now);
    for (const action of decision.actions)
      log.debug({ action: action.do, object: describe(action.object) }, 'acting');
    const refusal = await perform(this.#client, decision.actions);
    await this.#writeStatus(
      object,
      refusal ? this.#reconciler.decide(observed, now, refusal).status : decision.status,
      log,
    );
    return refusal ? REFUSAL_RECHECK_SECONDS : decision.recheckSeconds;
  }

  async #writeStatus(object: T, status: Status, log: Logger): Promise<void> {
    if (canonicalJson(status) === canonicalJson(object.status ?? {})) return;
    this.#informer.remember(await this.#client.replace({ ...object, status }, '/status'));
    for (const notice of noticesBetween(object.status ?? {}, status)) {
      log.info({ reason: notice.reason }, notice.message);
      await recordEvent(this.#client, object, notice).catch((error: unknown) => {
        log.warn({ err: error }, 'could not record an Event');
      });
    }
  }
}

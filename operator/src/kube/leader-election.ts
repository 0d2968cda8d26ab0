import type { Logger } from 'pino';
import { pause } from '../util/time.ts';
import { hasStatus, type KubeClient } from './client.ts';
import { type KubeObject, ref, typeOf } from './objects.ts';

interface Lease extends KubeObject {
  spec: {
    holderIdentity?: string;
    leaseDurationSeconds?: number;
    acquireTime?: string;
    renewTime?: string;
    leaseTransitions?: number;
  };
}

export interface ElectionOptions {
  namespace: string;
  name: string;
  identity: string;
  leaseSeconds: number;
}

/** Shares of the lease's duration. A leader stands down well before anyone else may take over. */
const RETRY_PERIOD = 1 / 6;
const RENEW_DEADLINE = 2 / 3;

export class LeaderElection {
  readonly #client: KubeClient;
  readonly #options: ElectionOptions;
  readonly #log: Logger;
  /** A lease is timed from when we saw it change, since the holder's clock may differ from ours. */
  #seen = { version: '', at: 0 };

  constructor(client: KubeClient, options: ElectionOptions, log: Logger) {
    this.#client = client;
    this.#options = options;
    this.#log = log.child({ identity: options.identity });
  }

  /**
   * Waits for the lease, runs `lead` until `stop`, and hands the lease back. Rejects at once if
   * the lease is lost, and then the process must end, as its writes are no longer the only ones.
   */
  async run(lead: (signal: AbortSignal) => Promise<void>, stop: AbortSignal): Promise<void> {
    while (!stop.aborted && !(await this.#claim())) await pause(this.#ms(RETRY_PERIOD), stop);
    if (stop.aborted) return;
    this.#log.info('became the leader');
    const ended = new AbortController();
    const end = () => ended.abort();
    await Promise.all([
      lead(AbortSignal.any([stop, ended.signal])).finally(end),
      this.#renew(ended.signal).finally(end),
    ]);
    await this.#release();
  }

  async #renew(until: AbortSignal): Promise<void> {
    let deadline = performance.now() + this.#ms(RENEW_DEADLINE);
    while (!until.aborted) {
      const asked = performance.now();
      if (asked >= deadline) throw new Error("lost the leader's lease");
      const answered = new AbortController();
      if (await Promise.race([this.#claim(), pause(deadline - asked, answered.signal)])) {
        deadline = asked + this.#ms(RENEW_DEADLINE);
      }
      answered.abort();
      await pause(Math.min(this.#ms(RETRY_PERIOD), deadline - performance.now()), until);
    }
  }

  async #claim(): Promise<boolean> {
    const { namespace, name } = this.#options;
    try {
      const lease = await this.#read();
      if (!lease) {
        await this.#client.create({
          ...typeOf('Lease'),
          metadata: { namespace, name },
          spec: this.#heldByUs({}),
        });
        return true;
      }
      if (this.#heldByAnother(lease)) return false;
      await this.#client.replace({ ...lease, spec: this.#heldByUs(lease.spec) });
      return true;
    } catch (error) {
      if (!hasStatus(error, 409)) this.#log.warn({ err: error }, 'could not claim the lease');
      return false;
    }
  }

  #heldByAnother({ metadata, spec }: Lease): boolean {
    const version = metadata.resourceVersion ?? '';
    if (version !== this.#seen.version) this.#seen = { version, at: performance.now() };
    if (!spec.holderIdentity || spec.holderIdentity === this.#options.identity) return false;
    return performance.now() - this.#seen.at < (spec.leaseDurationSeconds ?? 0) * 1000;
  }

  #heldByUs(spec: Lease['spec']): Lease['spec'] {
    const { identity, leaseSeconds } = this.#options;
    // Lease times need exactly six decimals.
    const now = new Date().toISOString().replace('Z', '000Z');
    const takeover = { acquireTime: now, leaseTransitions: (spec.leaseTransitions ?? -1) + 1 };
    return {
      ...(spec.holderIdentity === identity ? spec : takeover),
      holderIdentity: identity,
      leaseDurationSeconds: leaseSeconds,
      renewTime: now,
    };
  }

  async #release(): Promise<void> {
    try {
      const lease = await this.#read();
      if (lease?.spec.holderIdentity !== this.#options.identity) return;
      await this.#client.replace({ ...lease, spec: { ...lease.spec, holderIdentity: '' } });
    } catch (error) {
      this.#log.warn({ err: error }, 'could not release the lease; it will expire');
    }
  }

  #read(): Promise<Lease | undefined> {
    return this.#client.get<Lease>(ref('Lease', this.#options.namespace, this.#options.name));
  }

  #ms(share: number): number {
    return this.#options.leaseSeconds * 1000 * share;
  }
}

import { once } from 'node:events';
import { backoffMs } from './backoff.ts';

/** Returns the seconds after which the key is due again, if it is. */
export type Handler = (key: string) => Promise<number | undefined>;

/** setTimeout fires at once past 24 days; an early wake-up is harmless. */
const LONGEST_TIMER_MS = 3_600_000;

/** Handles each key by one worker at a time, however often it is added, and retries with back-off. */
export class WorkQueue {
  readonly #handle: Handler;
  readonly #workers: number;
  readonly #waiting = new Set<string>();
  /** Those of the waiting keys that go first. */
  readonly #urgent = new Set<string>();
  readonly #active = new Map<string, Promise<void>>();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  readonly #failures = new Map<string, number>();
  #running = false;

  constructor(handle: Handler, workers: number) {
    this.#handle = handle;
    this.#workers = workers;
  }

  /** How many keys wait for a worker. */
  get depth(): number {
    return this.#waiting.size;
  }

  add(key: string, { urgent } = { urgent: false }): void {
    this.#waiting.add(key);
    if (urgent) this.#urgent.add(key);
    this.#dispatch();
  }

  /** Works until the signal, then finishes what it has begun. */
  async run(signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    this.#running = true;
    this.#dispatch();
    await once(signal, 'abort');
    this.#running = false;
    await Promise.all(this.#active.values());
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }

  #dispatch(): void {
    this.#dispatchFrom(this.#urgent);
    this.#dispatchFrom(this.#waiting);
  }

  #dispatchFrom(keys: Set<string>): void {
    for (const key of keys) {
      if (!this.#running || this.#active.size >= this.#workers) return;
      if (this.#active.has(key)) continue;
      this.#waiting.delete(key);
      const urgent = this.#urgent.delete(key);
      // Deferred, so that the key counts as active before its handler can add it again.
      // Passes that need no I/O would otherwise keep the event loop from renewing the lease.
      const turn = new Promise((resolve) => setImmediate(resolve));
      this.#active.set(
        key,
        turn.then(() => this.#process(key, urgent)),
      );
    }
  }

  async #process(key: string, urgent: boolean): Promise<void> {
    clearTimeout(this.#timers.get(key));
    this.#timers.delete(key);
    try {
      const seconds = await this.#handle(key);
      this.#failures.delete(key);
      if (seconds !== undefined) this.#addAfter(key, seconds * 1000, urgent);
    } catch {
      const failures = (this.#failures.get(key) ?? 0) + 1;
      this.#failures.set(key, failures);
      this.#addAfter(key, backoffMs(failures), urgent);
    }
    this.#active.delete(key);
    this.#dispatch();
  }

  #addAfter(key: string, ms: number, urgent: boolean): void {
    const delay = Math.max(0, Math.min(ms, LONGEST_TIMER_MS));
    const timer = setTimeout(() => this.add(key, { urgent }), delay);
    this.#timers.set(key, timer);
  }
}

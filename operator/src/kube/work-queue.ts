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

  add(key: string): void {
    this.#waiting.add(key);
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
    for (const key of this.#waiting) {
      if (!this.#running || this.#active.size >= this.#workers) return;
      if (this.#active.has(key)) continue;
      this.#waiting.delete(key);
      // Deferred, so that the key counts as active before its handler can add it again.
      const work = Promise.resolve(key).then((next) => this.#process(next));
      this.#active.set(key, work);
    }
  }

  async #process(key: string): Promise<void> {
    clearTimeout(this.#timers.get(key));
    this.#timers.delete(key);
    try {
      const seconds = await this.#handle(key);
      this.#failures.delete(key);
      if (seconds !== undefined) this.#addAfter(key, seconds * 1000);
    } catch {
      const failures = (this.#failures.get(key) ?? 0) + 1;
      this.#failures.set(key, failures);
      this.#addAfter(key, backoffMs(failures));
    }
    this.#active.delete(key);
    this.#dispatch();
  }

  #addAfter(key: string, ms: number): void {
    this.#timers.set(
      key,
      setTimeout(
        () => {
          this.add(key);
        },
        Math.max(0, Math.min(ms, LONGEST_TIMER_MS)),
      ),
    );
  }
}

import type { Logger } from 'pino';
import { lines } from '../util/lines.ts';
import { pause } from '../util/time.ts';
import { backoffMs } from './backoff.ts';
import { ApiError, hasStatus, type KubeClient } from './client.ts';
import { collectionPath, keyOf, type Kind, type KubeObject, typeOf } from './objects.ts';

export interface InformerOptions {
  kind: Kind;
  /** Empty for all namespaces. */
  namespace: string;
  labelSelector?: string;
  fieldSelector?: string;
  /** Keeps the contents of large objects out of memory. */
  metadataOnly?: boolean;
  /** The server ends each watch after this long, so a connection that outlasts it is dead. */
  watchSeconds?: number;
}

/** `current` is absent after a deletion, and `previous` for a new object. */
export type ChangeListener<T> = (current: T | undefined, previous: T | undefined) => void;

interface Page<T> {
  /** Null in an empty list of metadata. */
  items: T[] | null;
  metadata: { resourceVersion: string; continue?: string };
}

type WatchEvent<T> =
  | { type: 'ADDED' | 'MODIFIED' | 'DELETED' | 'BOOKMARK'; object: T }
  | { type: 'ERROR'; object: { code: number; message: string } };

const PAGE_SIZE = '500';
const DEFAULT_WATCH_SECONDS = 120;
const SHORTEST_WATCH_MS = 1000;
/** A watch that breaks after this long was working, so the next try need not back off. */
const HEALTHY_WATCH_MS = 5000;

/** A cache of one kind that outlives dropped, silent, expired and refused watches. */
export class Informer<T extends KubeObject> {
  readonly #client: KubeClient;
  readonly #options: InformerOptions;
  readonly #log: Logger;
  readonly #objects = new Map<string, T>();
  readonly #listeners: ChangeListener<T>[] = [];
  readonly #firstList = Promise.withResolvers<undefined>();
  readonly synced = this.#firstList.promise;

  constructor(client: KubeClient, options: InformerOptions, log: Logger) {
    this.#client = client;
    this.#options = options;
    this.#log = log.child({ informer: options.kind });
  }

  get kind(): Kind {
    return this.#options.kind;
  }

  get(namespace: string, name: string): T | undefined {
    return this.#objects.get(keyOf({ metadata: { namespace, name } }));
  }

  list(): T[] {
    return [...this.#objects.values()];
  }

  onChange(listener: ChangeListener<T>): void {
    this.#listeners.push(listener);
  }

  /** Takes in the answer to our own write, so that the next decision need not wait for the watch. */
  remember(object: T): void {
    if (this.#objects.get(keyOf(object))?.metadata.uid === object.metadata.uid) this.#store(object);
  }

  async run(signal: AbortSignal): Promise<void> {
    let failures = 0;
    while (!signal.aborted) {
      let listedAt = Infinity;
      try {
        let version = await this.#relist(signal);
        listedAt = performance.now();
        this.#firstList.resolve(undefined);
        for (;;) {
          [version] = await Promise.all([
            this.#watch(version, signal),
            pause(SHORTEST_WATCH_MS, signal),
          ]);
        }
      } catch (error) {
        this.#logFailure(error, signal);
        if (performance.now() - listedAt > HEALTHY_WATCH_MS) failures = 0;
        await pause(backoffMs(++failures), signal);
      }
    }
  }

  #logFailure(error: unknown, signal: AbortSignal): void {
    const expected = signal.aborted || hasStatus(error, 410);
    this.#log[expected ? 'debug' : 'warn']({ err: error }, 'watch ended; listing again');
  }

  async #relist(signal: AbortSignal): Promise<string> {
    const gone = new Map(this.#objects);
    let page: Page<T> | undefined;
    do {
      page = await this.#client.call<Page<T>>({
        ...this.#call('PartialObjectMetadataList', {
          limit: PAGE_SIZE,
          continue: page?.metadata.continue,
        }),
        signal,
      });
      for (const item of page.items ?? []) {
        gone.delete(keyOf(item));
        this.#store(item);
      }
    } while (page.metadata.continue);
    for (const object of gone.values()) this.#forget(object);
    return page.metadata.resourceVersion;
  }

  async #watch(from: string, signal: AbortSignal): Promise<string> {
    const seconds = this.#options.watchSeconds ?? DEFAULT_WATCH_SECONDS;
    const query = {
      watch: 'true',
      allowWatchBookmarks: 'true',
      resourceVersion: from,
      timeoutSeconds: String(seconds),
    };
    const call = this.#call('PartialObjectMetadata', query);
    let version = from;
    for await (const line of lines(
      await this.#client.open({ ...call, silenceMs: seconds * 1250, signal }),
    )) {
      const event = JSON.parse(line) as WatchEvent<T>;
      if (event.type === 'ERROR') throw new ApiError(event.object.code, event.object.message);
      version = event.object.metadata.resourceVersion ?? version;
      if (event.type === 'DELETED') this.#forget(event.object);
      else if (event.type !== 'BOOKMARK') this.#store(event.object);
    }
    return version;
  }

  #call(metadataKind: string, query: Record<string, string | undefined>) {
    const { kind, namespace, labelSelector, fieldSelector, metadataOnly } = this.#options;
    return {
      path: collectionPath(kind, namespace),
      query: { ...query, labelSelector, fieldSelector },
      accept: metadataOnly ? `application/json;as=${metadataKind};g=meta.k8s.io;v=v1` : undefined,
    };
  }

  #store(object: T): void {
    const previous = this.#objects.get(keyOf(object));
    if (previous && !supersedes(object, previous)) return;
    // List items come without their kind, and managedFields can be half of an object.
    const current = {
      ...object,
      ...typeOf(this.#options.kind),
      metadata: { ...object.metadata, managedFields: undefined },
    };
    this.#objects.set(keyOf(object), current);
    for (const listener of this.#listeners) listener(current, previous);
  }

  #forget(object: T): void {
    const previous = this.#objects.get(keyOf(object));
    if (!previous) return;
    this.#objects.delete(keyOf(object));
    for (const listener of this.#listeners) listener(undefined, previous);
  }
}

function supersedes({ metadata: a }: KubeObject, { metadata: b }: KubeObject): boolean {
  return a.uid !== b.uid || BigInt(a.resourceVersion ?? 0) > BigInt(b.resourceVersion ?? 0);
}

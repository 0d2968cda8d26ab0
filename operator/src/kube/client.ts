import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { json, text } from 'node:stream/consumers';
import type { KubeConfig } from '@kubernetes/client-node';
import { z } from 'zod';
import { parseJson } from '../util/json.ts';
import { collectionPath, type KubeObject, objectPath, type Ref } from './objects.ts';

const DEFAULT_SILENCE_MS = 30_000;
const FIELD_MANAGER = 'stagewatch';

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): error is ApiError {
  return error instanceof ApiError && statuses.includes(error.status);
}

export interface Call {
  method?: string;
  path: string;
  query?: Record<string, string | undefined>;
  accept?: string;
  contentType?: string;
  body?: unknown;
  /** Give up when the server sends nothing for this long. */
  silenceMs?: number;
  signal?: AbortSignal;
}

/**
 * The Kubernetes API as plain JSON. The library supplies kubeconfig and authentication, but its
 * typed calls are bypassed: their serializer silently drops fields that it does not know by name.
 */
export class KubeClient {
  readonly config: KubeConfig;
  readonly #agent = new https.Agent({ keepAlive: true });

  constructor(config: KubeConfig) {
    this.config = config;
  }

  async get<T extends KubeObject>(object: Ref): Promise<T | undefined> {
    try {
      return await this.call<T>({ path: objectPath(object) });
    } catch (error) {
      if (hasStatus(error, 404)) return undefined;
      throw error;
    }
  }

  async list<T extends KubeObject>(
    kind: Ref['kind'],
    namespace: string,
    labelSelector: string,
  ): Promise<T[]> {
    const path = collectionPath(kind, namespace);
    return (await this.call<{ items: T[] }>({ path, query: { labelSelector } })).items;
  }

  create<T extends KubeObject>(object: T): Promise<T> {
    const path = collectionPath(object.kind, object.metadata.namespace);
    return this.#write({ method: 'POST', path, body: object });
  }

  /** Fails with 409 if the object has changed since it was read. */
  replace<T extends KubeObject>(object: T, subresource = ''): Promise<T> {
    return this.#write({ method: 'PUT', path: objectPath(object) + subresource, body: object });
  }

  /** Server-side apply. */
  apply<T extends KubeObject>(object: T): Promise<T> {
    const contentType = 'application/apply-patch+yaml';
    return this.#write({
      method: 'PATCH',
      path: objectPath(object),
      contentType,
      query: { force: 'true' },
      body: object,
    });
  }

  merge<T extends KubeObject>(object: Ref, patch: object): Promise<T> {
    const contentType = 'application/merge-patch+json';
    return this.#write({ method: 'PATCH', path: objectPath(object), contentType, body: patch });
  }

  /** Removes this very object, never a later one of the same name. A Job stays visible until its pods are gone. */
  async remove(object: KubeObject): Promise<void> {
    const propagationPolicy = object.kind === 'Job' ? 'Foreground' : 'Background';
    const body = { propagationPolicy, preconditions: { uid: object.metadata.uid } };
    try {
      await this.call({ method: 'DELETE', path: objectPath(object), body });
    } catch (error) {
      if (!hasStatus(error, 404, 409)) throw error;
    }
  }

  async call<T>(call: Call): Promise<T> {
    return (await json(await this.open(call))) as T;
  }

  async open(call: Call): Promise<IncomingMessage> {
    const payload = call.body === undefined ? '' : JSON.stringify(call.body);
    const request = await this.#request(call);
    request.setHeader('content-length', Buffer.byteLength(payload));
    request.on('timeout', () =>
      request.destroy(new Error(`the API server fell silent on ${call.path}`)),
    );
    // After the response has begun, its stream carries the same error.
    request.on('error', () => undefined);
    request.end(payload);
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const status = response.statusCode ?? 0;
    if (status < 300) return response;
    const body = await text(response);
    throw new ApiError(
      status,
      parseJson(z.object({ message: z.string() }), body).data?.message ?? body.trim(),
    );
  }

  #write<T>(call: Call): Promise<T> {
    return this.call({ ...call, query: { ...call.query, fieldManager: FIELD_MANAGER } });
  }

  async #request(call: Call): Promise<http.ClientRequest> {
    const cluster = this.config.getCurrentCluster();
    if (!cluster) throw new Error('the kubeconfig has no current cluster');
    const url = new URL(cluster.server.replace(/\/$/, '') + call.path);
    for (const [name, value] of Object.entries(call.query ?? {})) {
      if (value !== undefined) url.searchParams.set(name, value);
    }
    const options: https.RequestOptions = {
      method: call.method ?? 'GET',
      headers: {
        accept: call.accept ?? 'application/json',
        'content-type': call.contentType ?? 'application/json',
      },
      timeout: call.silenceMs ?? DEFAULT_SILENCE_MS,
      signal: call.signal,
    };
    await this.config.applyToHTTPSOptions(options);
    if (url.protocol === 'http:') return http.request(url, options);
    // The library makes a new agent, and so a new TLS session, for every call.
    return https.request(url, cluster.proxyUrl ? options : { ...options, agent: this.#agent });
  }
}

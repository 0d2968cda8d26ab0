import type { z } from 'zod';
import { NIFI_TOKEN } from '../../api/secrets.ts';
import { parseJson } from '../../util/json.ts';

const REQUEST_LIMIT_MS = 60_000;
const MAX_DETAIL_LENGTH = 1000;

type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

/** Requests to NiFi's REST API. */
export class NifiApi {
  readonly #address: string;

  constructor(address: string) {
    this.#address = address;
  }

  /** Returns the part of the reply that the schema describes. */
  async ask<S extends z.ZodType>(
    reply: S,
    method: Method,
    path: string,
    body?: object,
  ): Promise<z.output<S>> {
    const parsed = parseJson(reply, await this.tell(method, path, body));
    if (!parsed.success) {
      throw new Error(
        `NiFi's reply to ${method} ${path} was not understood: ${parsed.error.message}`,
      );
    }
    return parsed.data;
  }

  async tell(method: Method, path: string, body?: object): Promise<string> {
    const response = await fetch(`${this.#address}/nifi-api${path}`, {
      method,
      headers: {
        'Content-Type': 'application/json',
        Authorization: `Bearer ${process.env[NIFI_TOKEN] ?? ''}`,
      },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(REQUEST_LIMIT_MS),
    }).catch((cause: unknown) => {
      throw new Error(`NiFi at ${this.#address} did not answer ${method} ${path}`, { cause });
    });
    const text = await response.text();
    if (!response.ok) {
      const detail = text.slice(0, MAX_DETAIL_LENGTH);
      throw new Error(`NiFi answered ${response.status} to ${method} ${path}: ${detail}`);
    }
    return text;
  }
}

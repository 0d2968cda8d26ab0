import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { Readable } from 'node:stream';
import { json, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';

const SILENCE_LIMIT_MS = 120_000;

export interface HdfsEntry {
  name: string;
  isFolder: boolean;
  bytes: number;
}

interface Listing {
  FileStatuses: { FileStatus: { pathSuffix: string; type: string; length: number }[] };
}

export class HdfsError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function isMissing(error: unknown): boolean {
  return error instanceof HdfsError && error.status === 404;
}

/** HDFS over its REST API, which needs no JVM. */
export class WebHdfs {
  readonly #address: string;

  constructor(address: string) {
    this.#address = address;
  }

  /** A folder that does not exist has no entries. */
  async list(folder: string): Promise<HdfsEntry[]> {
    try {
      const listing = await this.#call<Listing>('GET', folder, { op: 'LISTSTATUS' });
      return listing.FileStatuses.FileStatus.map(({ pathSuffix, type, length }) => ({
        name: pathSuffix,
        isFolder: type === 'DIRECTORY',
        bytes: length,
      }));
    } catch (error) {
      if (isMissing(error)) return [];
      throw error;
    }
  }

  async read(file: string): Promise<Readable> {
    return send('GET', await this.#datanodeFor('GET', file, { op: 'OPEN' }));
  }

  async write(file: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
    const datanode = await this.#datanodeFor('PUT', file, { op: 'CREATE', overwrite: 'true' });
    await text(await send('PUT', datanode, Readable.from(content)));
  }

  async makeFolder(folder: string): Promise<void> {
    await this.#call('PUT', folder, { op: 'MKDIRS' });
  }

  /** Atomic, and fails if `to` exists, where a plain rename would move `from` inside it. */
  async rename(from: string, to: string): Promise<void> {
    const query = { op: 'RENAME', destination: to, renameoptions: 'NONE' };
    await text(await send('PUT', this.#url(from, query)));
  }

  async remove(path: string): Promise<void> {
    await this.#call('DELETE', path, { op: 'DELETE', recursive: 'true' });
  }

  async #datanodeFor(method: string, file: string, query: Record<string, string>): Promise<string> {
    const reply = await this.#call<{ Location: string }>(method, file, {
      ...query,
      noredirect: 'true',
    });
    return reply.Location;
  }

  async #call<T>(method: string, path: string, query: Record<string, string>): Promise<T> {
    return (await json(await send(method, this.#url(path, query)))) as T;
  }

  #url(path: string, query: Record<string, string>): string {
    const encoded = path.split('/').map(encodeURIComponent).join('/');
    const search = new URLSearchParams({ ...query, 'user.name': 'stagewatch' });
    return `${this.#address}/webhdfs/v1${encoded}?${search.toString()}`;
  }
}

async function send(method: string, url: string, body?: Readable): Promise<IncomingMessage> {
  const call = request(url, { method, timeout: SILENCE_LIMIT_MS });
  call.on('timeout', () => call.destroy(new Error(`HDFS did not answer ${method} ${url}`)));
  const [[response]] = await Promise.all([
    once(call, 'response') as Promise<[IncomingMessage]>,
    body ? pipeline(body, call) : call.end(),
  ]);
  const status = response.statusCode ?? 0;
  if (status >= 300) {
    const detail = (await text(response)).slice(0, 1000);
    throw new HdfsError(status, `HDFS answered ${status} to ${method} ${url}: ${detail}`);
  }
  return response;
}

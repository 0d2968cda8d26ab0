import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { Readable } from 'node:stream';
import { json, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { type Entry, type FileSystem, MissingFileError } from './file-system.ts';

const SILENCE_LIMIT_MS = 120_000;
/** HDFS says the same whether its datanodes are full or gone. */
const NO_DATANODE = /Failed to find datanode|could only be written to|All datanodes .* are bad/;
const REMEDY =
  'HDFS is full or has lost its datanodes. If it is full, raise stack.hdfs.datanodes or enlarge their claims';

interface Listing {
  FileStatuses: { FileStatus: { pathSuffix: string; type: string; length: number }[] };
}

/** HDFS over its REST API, which needs no JVM. */
export class WebHdfs implements FileSystem {
  readonly #address: string;

  constructor(address: string) {
    this.#address = address;
  }

  async list(folder: string): Promise<Entry[]> {
    try {
      const listing = await this.#call<Listing>('GET', folder, { op: 'LISTSTATUS' });
      return listing.FileStatuses.FileStatus.map(({ pathSuffix, type, length }) => ({
        name: pathSuffix,
        isFolder: type === 'DIRECTORY',
        bytes: length,
      }));
    } catch (error) {
      if (error instanceof MissingFileError) return [];
      throw error;
    }
  }

  async read(file: string): Promise<Readable> {
    return send('GET', await this.#datanodeFor('GET', file, { op: 'OPEN' }));
  }

  async write(file: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
    const datanode = await this.#datanodeFor('PUT', file, { op: 'CREATE', overwrite: 'true' });
    try {
      await text(await send('PUT', datanode, Readable.from(content)));
    } catch (error) {
      // A datanode that fills up in mid-file hangs up before its reason can be read.
      const { code = '' } = error as NodeJS.ErrnoException;
      throw ['EPIPE', 'ECONNRESET'].includes(code) ? new Error(REMEDY, { cause: error }) : error;
    }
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
    const message = `HDFS answered ${status} to ${method} ${url}: ${detail}`;
    if (status === 404) throw new MissingFileError(message);
    throw new Error(NO_DATANODE.test(detail) ? `${REMEDY}: ${message}` : message);
  }
  return response;
}

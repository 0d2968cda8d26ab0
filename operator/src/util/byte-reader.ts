import type { Readable } from 'node:stream';

/** Reads a stream piece by piece, without holding more than a chunk of it. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer, undefined>;
  #rest: Buffer = Buffer.alloc(0);

  constructor(stream: Readable) {
    this.#chunks = (stream as AsyncIterable<Buffer, undefined>)[Symbol.asyncIterator]();
  }

  async line(): Promise<string> {
    const parts = [];
    for (;;) {
      const end = (await this.#peek()).indexOf('\n');
      if (end >= 0) return Buffer.concat([...parts, this.#cut(end + 1)]).toString();
      parts.push(this.#cut(Infinity));
    }
  }

  async *take(bytes: number): AsyncGenerator<Buffer> {
    for (let left = bytes; left > 0;) {
      await this.#peek();
      const chunk = this.#cut(left);
      left -= chunk.length;
      yield chunk;
    }
  }

  async #peek(): Promise<Buffer> {
    while (this.#rest.length === 0) {
      const { value } = await this.#chunks.next();
      if (!value) throw new Error('the stream was cut off');
      this.#rest = value;
    }
    return this.#rest;
  }

  #cut(bytes: number): Buffer {
    const chunk = this.#rest.subarray(0, bytes);
    this.#rest = this.#rest.subarray(chunk.length);
    return chunk;
  }
}

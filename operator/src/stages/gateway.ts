/** What the CLI runs in the gateway pod, through `exec`. */
import { createHash, randomUUID } from 'node:crypto';
import type { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { outputFolder, SCRATCH_FOLDER } from '../api/layout.ts';
import { REPORT_VERSION } from '../api/report.ts';
import { ByteReader } from '../util/byte-reader.ts';
import type { FileSystem } from './file-system.ts';
import { Store } from './store.ts';
import { uploadDigest, uploadManifestSchema } from './upload-format.ts';

/** Publishes the files only if every one arrives with its checksum. */
export async function receiveUpload(
  fs: FileSystem,
  input: Readable,
  acknowledge: (bytes: number) => void,
): Promise<void> {
  const reader = new ByteReader(input);
  const manifest = uploadManifestSchema.parse(JSON.parse(await reader.line()));
  const output = outputFolder('uploads', uploadDigest(manifest));
  const store = new Store(fs, `${SCRATCH_FOLDER}/upload-${randomUUID()}`);
  let received = 0;
  try {
    for (const { name, bytes, sha256 } of manifest) {
      const hash = createHash('sha256');
      const chunks = async function* (): AsyncGenerator<Buffer> {
        for await (const chunk of reader.take(bytes)) {
          hash.update(chunk);
          yield chunk;
          acknowledge((received += chunk.length));
        }
      };
      await fs.write(`${store.draftOf(output)}/${name}`, chunks());
      if (hash.digest('hex') !== sha256)
        throw new Error(`${name} changed while it was being uploaded`);
    }
    await store.publish(output, {
      version: REPORT_VERSION,
      kind: 'uploads',
      files: manifest.length,
      bytes: received,
    });
  } finally {
    await store.clearScratch();
  }
}

/** Writes the files one after another, and returns the checksum of it all. */
export async function sendFiles(
  fs: FileSystem,
  files: string[],
  output: Writable,
): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(
    async function* () {
      for (const file of files) {
        for await (const chunk of (await fs.read(file)) as AsyncIterable<Buffer>) {
          hash.update(chunk);
          yield chunk;
        }
      }
    },
    output,
    { end: false },
  );
  return hash.digest('hex');
}

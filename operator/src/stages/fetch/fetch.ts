/**
 * The fetch stage: puts a dataset's files into storage as they are meant to be read, downloaded and
 * decrypted. Either engine takes them from there, so that neither ever holds a key or a token.
 */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { FetchPlan, RemoteSource, SourceFiles } from '../../api/plan.ts';
import { type Marker, type Markers, REPORT_VERSION, type StageResult } from '../../api/report.ts';
import type { SecretKey } from '../../api/source.ts';
import { decrypted, DecryptionError, KEY_SHAPE, parseKey } from '../../util/encryption.ts';
import { aboutDataset, type StageContext, StageError } from '../context.ts';
import { storableName } from '../file-system.ts';
import { listUnchanged, sourceChanged } from '../source-files.ts';
import { identityOf, isRemote, remoteFile } from './remote.ts';
import { retrying, waitTelling } from './retry.ts';
import { describeSecret, secretValue } from './secrets.ts';

const CHUNK_BYTES = 256 * 1024;

type Dataset = FetchPlan['datasets'][number];
type Fetched = Omit<Marker & { kind: 'fetched' }, 'version' | 'kind'>;
/** Stores one file in the draft, and returns its size there. */
type Save = (name: string, content: AsyncIterable<Buffer>) => Promise<number>;

export async function fetchSources(
  { datasets }: Pick<FetchPlan, 'datasets'>,
  context: StageContext,
): Promise<StageResult> {
  const markers: Markers = {};
  for (const dataset of datasets) {
    markers[dataset.output] =
      (await context.store.markerOf(dataset.output)) ??
      (await aboutDataset(dataset.name, () => fetchDataset(dataset, context)));
  }
  return { version: REPORT_VERSION, markers };
}

async function fetchDataset(dataset: Dataset, context: StageContext): Promise<Marker> {
  const { store } = context;
  const { files, output } = dataset;
  const save = saverOf(dataset, context);
  try {
    const fetched = isRemote(files)
      ? await download(dataset, files, save, context)
      : await copy(dataset, files, save, context);
    return await store.publish(output, { version: REPORT_VERSION, kind: 'fetched', ...fetched });
  } catch (error) {
    // It may hold text that no tag has vouched for.
    await store.fs.remove(store.draftOf(output)).catch(() => undefined);
    throw error;
  }
}

async function copy(
  dataset: Dataset,
  source: SourceFiles,
  save: Save,
  { store }: StageContext,
): Promise<Fetched> {
  const { files, identity } = await listUnchanged(source, dataset.identity, store.fs);
  let bytes = 0;
  for (const { name, path } of files) {
    bytes += await (source.in === 'mount'
      ? save(storableName(name), createReadStream(path, { highWaterMark: CHUNK_BYTES }))
      : save(name, await store.fs.read(path)));
  }
  await listUnchanged(source, identity, store.fs);
  return { files: files.length, bytes, warnings: [] };
}

function download(
  dataset: Dataset,
  source: RemoteSource,
  save: Save,
  { progress }: StageContext,
): Promise<Fetched> {
  const file = remoteFile(source);
  const expect = (version: string): void => {
    if (identityOf(source, version) !== dataset.identity) throw sourceChanged();
  };
  return retrying(async () => {
    const { version, body, isChecked, close } = await file.open();
    async function* ofExpectedContent(): AsyncGenerator<Buffer> {
      const hash = createHash('sha256');
      for await (const chunk of body) {
        hash.update(chunk);
        yield chunk;
      }
      expect(hash.digest('hex'));
    }
    try {
      if (version) expect(version);
      const bytes = await save(storableName(file.name), version ? body : ofExpectedContent());
      const doubt = `dataset ${dataset.name}: the server gives no length for ${file.name}, so a cut-off download would go unnoticed`;
      return { files: 1, bytes, warnings: isChecked || dataset.key ? [] : [doubt] };
    } finally {
      close();
    }
  }, waitTelling(progress));
}

function saverOf(
  { name: dataset, key: secret, output }: Dataset,
  { store, progress }: StageContext,
): Save {
  const key = secret && readKey(secret);
  return async (name, content) => {
    let bytes = 0;
    let fault: unknown;
    async function* counted(): AsyncGenerator<Buffer> {
      try {
        for await (const chunk of key ? decrypted(content, key) : content) {
          bytes += chunk.length;
          await progress({ message: `${dataset}: ${(bytes / 1e6).toFixed(0)} MB of ${name}` });
          yield chunk;
        }
      } catch (error) {
        fault =
          error instanceof DecryptionError
            ? new StageError('DecryptionFailed', `${name} ${error.message}`)
            : error;
        throw fault;
      }
    }
    // A write whose source fails may report only its own broken connection.
    await store.fs.write(`${store.draftOf(output)}/${name}`, counted()).catch((error: unknown) => {
      throw fault ?? error;
    });
    return bytes;
  };
}

function readKey(secret: SecretKey): Buffer {
  const key = parseKey(secretValue(secret));
  if (!key) throw new StageError('BadSecret', `${describeSecret(secret)} must be ${KEY_SHAPE}`);
  return key;
}

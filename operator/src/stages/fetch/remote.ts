/** A file on a server: which version it has, and that version's content. */
import { createHash } from 'node:crypto';
import type { RemoteSource, SourceFiles } from '../../api/plan.ts';
import { fingerprint } from '../../util/hash.ts';
import { b2File } from './b2.ts';
import { httpFile } from './http.ts';
import type { RemoteFile } from './remote-file.ts';
import { retrying, type Pause } from './retry.ts';

export function isRemote(files: SourceFiles | RemoteSource): files is RemoteSource {
  return files.in === 'http' || files.in === 'b2';
}

export function remoteFile(source: RemoteSource): RemoteFile {
  const file = source.in === 'http' ? httpFile(source) : b2File(source);
  return { ...file, name: /^\.{0,2}$/.test(file.name) ? 'download' : file.name };
}

/** Where the server names no version, the whole file is read, since only its content can tell. */
export function identifyRemote(source: RemoteSource, wait: Pause): Promise<string> {
  const file = remoteFile(source);
  return retrying(async () => {
    const { version, body, close } = await file.open();
    try {
      const hash = createHash('sha256');
      if (!version) for await (const chunk of body) hash.update(chunk);
      return identityOf(source, version || hash.digest('hex'));
    } finally {
      close();
    }
  }, wait);
}

export function identityOf(source: RemoteSource, version: string): string {
  return fingerprint([source.in === 'http' ? source.url : [source.bucket, source.file], version]);
}

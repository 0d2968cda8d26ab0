/** A file on a server: which version it has, and that version's content. */
import { createHash } from 'node:crypto';
import { unescape } from 'node:querystring';
import type { RemoteSource, SourceFiles } from '../../api/plan.ts';
import type { HttpSource } from '../../api/source.ts';
import { fingerprint } from '../../util/hash.ts';
import { StageError } from '../context.ts';
import { b2File } from './b2.ts';
import type { RemoteFile } from './remote-file.ts';
import { retrying, type Pause } from './retry.ts';
import { secretValue } from './secrets.ts';
import { bodyOf, get, refusal, shown } from './web.ts';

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

function httpFile({ url: address, secretRef }: HttpSource): RemoteFile {
  const url = URL.parse(address);
  if (!url) throw new StageError('SourceNotFound', 'source.http.url is not a valid URL');
  return {
    name: unescape(url.pathname).split('/').at(-1) ?? '',
    async open() {
      const response = await get(url, secretRef && secretValue(secretRef));
      const { statusCode = 0, headers } = response;
      if (statusCode !== 200) throw refusal(response, `${shown(url)} answered ${statusCode}`);
      const { etag, 'last-modified': modified, 'content-length': length } = headers;
      return {
        version: etag ?? (modified && `${modified} ${length ?? ''}`),
        body: bodyOf(response, shown(url)),
        isChecked: (length ?? headers['transfer-encoding']) !== undefined,
        close: () => response.destroy(),
      };
    },
  };
}

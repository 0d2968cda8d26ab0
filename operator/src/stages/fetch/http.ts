import { unescape } from 'node:querystring';
import type { HttpSource } from '../../api/source.ts';
import { StageError } from '../context.ts';
import type { RemoteFile } from './remote-file.ts';
import { secretValue } from './secrets.ts';
import { bodyOf, get, refusal, shown } from './web.ts';

export function httpFile({ url: address, secretRef }: HttpSource): RemoteFile {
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

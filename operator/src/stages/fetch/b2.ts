/** Downloads by name, over Backblaze B2's native API. */
import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { posix } from 'node:path';
import { z } from 'zod';
import { b2Credentials } from '../../api/secrets.ts';
import type { B2Source } from '../../api/source.ts';
import { parseJson } from '../../util/json.ts';
import { StageError } from '../context.ts';
import type { Download, RemoteFile } from './remote-file.ts';
import { TransientError, unavailable } from './retry.ts';
import { secretValue } from './secrets.ts';
import { bodyOf, get, refusal } from './web.ts';

const STALE_TOKEN = ['expired_auth_token', 'bad_auth_token'];
const MAX_REPLY_BYTES = 1_000_000;

const sessionSchema = z.object({
  authorizationToken: z.string(),
  apiInfo: z.object({ storageApi: z.object({ downloadUrl: z.url({ protocol: /^https?$/ }) }) }),
});
type Session = z.infer<typeof sessionSchema>;

/** B2's own message is left out, since it can quote the token. */
const errorSchema = z.object({ code: z.string().regex(/^[a-z_]{1,64}$/) });

export function b2File(source: B2Source): RemoteFile {
  const subject = `${source.file} in bucket ${source.bucket}`;
  const path = [source.bucket, ...source.file.split('/')].map(encodeURIComponent).join('/');
  let session: Session | undefined;

  async function open(mayAuthorizeAgain: boolean): Promise<Download> {
    session ??= await authorize(source);
    const url = new URL(`${session.apiInfo.storageApi.downloadUrl}/file/${path}`);
    const response = await get(url, session.authorizationToken);
    if (response.statusCode === 200) return downloadOf(response, subject);
    const code = await errorCode(response);
    if (response.statusCode === 401 && STALE_TOKEN.includes(code) && mayAuthorizeAgain) {
      session = undefined;
      return open(false);
    }
    throw refusal(response, `B2 answered ${response.statusCode ?? 0} (${code}) for ${subject}`);
  }
  return { name: posix.basename(source.file), open: () => open(true) };
}

async function authorize(source: B2Source): Promise<Session> {
  const basic = Buffer.from(b2Credentials(source).map(secretValue).join(':')).toString('base64');
  const url = URL.parse(`${source.endpoint.replace(/\/+$/, '')}/b2api/v4/b2_authorize_account`);
  if (!url) throw new StageError('SourceNotFound', 'source.b2.endpoint is not a valid URL');
  const response = await get(url, `Basic ${basic}`);
  if (response.statusCode !== 200) {
    const answer = `${response.statusCode ?? 0} (${await errorCode(response)})`;
    throw refusal(response, `B2 answered ${answer} to the key in Secret ${source.secretRef.name}`);
  }
  const session = parseJson(sessionSchema, await replyOf(response)).data;
  if (!session) throw unavailable(`${url.origin} does not answer as B2 does`);
  return session;
}

async function errorCode(response: IncomingMessage): Promise<string> {
  return parseJson(errorSchema, await replyOf(response)).data?.code ?? 'no code';
}

async function replyOf(response: IncomingMessage): Promise<string> {
  let reply = '';
  for await (const chunk of bodyOf(response, "B2's reply")) {
    reply += chunk.toString();
    if (reply.length > MAX_REPLY_BYTES) break;
  }
  return reply;
}

function downloadOf(response: IncomingMessage, subject: string): Download {
  const header = (name: string): string | undefined => response.headersDistinct[name]?.[0];
  // A file that was uploaded in parts has a checksum only if its uploader noted one.
  const sums = [header('x-bz-content-sha1'), header('x-bz-info-large_file_sha1')];
  const sha1 = /[0-9a-f]{40}/i.exec(sums.join(' '))?.[0].toLowerCase();
  async function* body(): AsyncGenerator<Buffer> {
    const hash = createHash('sha1');
    for await (const chunk of bodyOf(response, subject)) {
      hash.update(chunk);
      yield chunk;
    }
    if (sha1 && hash.digest('hex') !== sha1)
      throw new TransientError(`${subject} arrived with another checksum than B2 has for it`);
  }
  const close = () => response.destroy();
  return { version: header('x-bz-file-id'), body: body(), isChecked: true, close };
}

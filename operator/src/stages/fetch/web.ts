/** GET over Node's own client: `fetch` unpacks bodies, and takes some cut-off ones for whole. */
import { once } from 'node:events';
import { get as getPlain, type IncomingMessage } from 'node:http';
import { get as getSecure } from 'node:https';
import { messageOf } from '../../util/errors.ts';
import { STAGEWATCH_VERSION } from '../../util/version.ts';
import { StageError } from '../context.ts';
import { TransientError, unavailable } from './retry.ts';

const SILENCE_LIMIT_MS = 60_000;
const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
/** No second try mends a wrong name or a bad certificate. */
const LASTING_FAULT = /^ENOTFOUND$|CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;

/** A query may hold a signature, so messages leave it out. */
export function shown(url: URL): string {
  return url.origin + url.pathname;
}

/** Follows redirects, and sends `authorization` to the first origin alone. */
export async function get(first: URL, authorization?: string): Promise<IncomingMessage> {
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await send(url, url.origin === first.origin ? authorization : undefined);
    const { location } = response.headers;
    if (!REDIRECTS.includes(response.statusCode ?? 0) || !location) return response;
    response.destroy();
    const next = URL.parse(location, url.href);
    if (!next || ![url.protocol, 'https:'].includes(next.protocol))
      throw unavailable(`${shown(url)} redirects to an address that is not https`);
    url = next;
  }
  throw unavailable(`${shown(first)} redirects more than ${MAX_REDIRECTS} times`);
}

async function send(url: URL, authorization: string | undefined): Promise<IncomingMessage> {
  const headers = {
    'Accept-Encoding': 'identity',
    'User-Agent': `stagewatch/${STAGEWATCH_VERSION}`,
    ...(authorization && { Authorization: authorization }),
  };
  const options = { headers, timeout: SILENCE_LIMIT_MS, agent: false };
  const call = (url.protocol === 'https:' ? getSecure : getPlain)(url, options);
  call.on('timeout', () => call.destroy(new Error(`silent for ${SILENCE_LIMIT_MS / 1000} s`)));
  // Once there is a response, its stream reports what goes wrong.
  call.on('error', () => undefined);
  try {
    return ((await once(call, 'response')) as [IncomingMessage])[0];
  } catch (error) {
    const message = `${shown(url)} cannot be reached: ${messageOf(error)}`;
    throw LASTING_FAULT.test((error as NodeJS.ErrnoException).code ?? '')
      ? unavailable(message)
      : new TransientError(message);
  }
}

/** Ends with a TransientError if the body is shorter than the response says. */
export async function* bodyOf(response: IncomingMessage, subject: string): AsyncGenerator<Buffer> {
  let bytes = 0;
  try {
    for await (const chunk of response as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      yield chunk;
    }
  } catch {
    const expected = response.headers['content-length'];
    throw new TransientError(
      `${subject} was cut off after ${bytes}${expected ? ` of ${expected}` : ''} bytes`,
    );
  }
}

/** What a status other than 200 means. */
export function refusal(response: IncomingMessage, message: string): Error {
  const status = response.statusCode ?? 0;
  response.destroy();
  if (status === 408 || status === 429 || status >= 500)
    return new TransientError(message, retryAfter(response.headers['retry-after']));
  if (status === 401 || status === 403) return new StageError('SourceForbidden', message);
  return [404, 410].includes(status)
    ? new StageError('SourceNotFound', message)
    : unavailable(message);
}

function retryAfter(header = ''): number | undefined {
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, Math.ceil(seconds));
}

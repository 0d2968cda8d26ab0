/** A stand-in for Backblaze B2's authorization and download by name, as its SDK documents them. */
import { randomUUID } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Handler, startServer } from './web-server.ts';

export const B2_KEY = { keyId: '004f00d', applicationKey: 'K004sesame-open' };
export const BUCKET = 'telemetry';

export interface B2File {
  path: string;
  sha1: string;
  id: string;
}

export function b2Error(status: number, code: string, headers: object = {}): Handler {
  return (request, response) => {
    const message = `refused ${request.headers.authorization}`;
    response.writeHead(status, { ...headers }).end(JSON.stringify({ status, code, message }));
  };
}

export async function startB2(files: Record<string, B2File>, host?: string) {
  const state = {
    /** Every token that was issued, and those that still hold. */
    issued: [] as string[],
    valid: new Set<string>(),
    downloads: 0,
    /** What to do in place of the next requests. */
    authorizeFaults: [] as Handler[],
    downloadFaults: [] as Handler[],
  };

  function authorize(request: IncomingMessage, response: ServerResponse) {
    if (request.headers.authorization !== `Basic ${btoa(Object.values(B2_KEY).join(':'))}`)
      return b2Error(401, 'unauthorized')(request, response);
    const authorizationToken = `4_token_${randomUUID()}`;
    state.issued.push(authorizationToken);
    state.valid.add(authorizationToken);
    const apiInfo = { storageApi: { downloadUrl: storage.url } };
    response.end(JSON.stringify({ authorizationToken, apiInfo }));
  }

  function download(request: IncomingMessage, response: ServerResponse) {
    const { authorization = '' } = request.headers;
    if (!state.valid.has(authorization)) {
      const code = state.issued.includes(authorization) ? 'expired_auth_token' : 'bad_auth_token';
      return b2Error(401, code)(request, response);
    }
    // B2 reads + as a space, and wants the slashes of a name as they are.
    const [, name = ''] = request.url!.replaceAll('+', ' ').split(`/file/${BUCKET}/`);
    const file = /%2F/i.test(name) ? undefined : files[decodeURIComponent(name)];
    if (!file) return b2Error(404, 'not_found')(request, response);
    response.writeHead(200, {
      'Content-Length': statSync(file.path).size,
      'X-Bz-File-Id': file.id,
      'X-Bz-Content-Sha1': file.sha1,
    });
    const content = createReadStream(file.path);
    content.pipe(response).on('close', () => content.destroy());
  }

  // Downloads come from another address than the API's, as they do in B2.
  const storage = await startServer((request, response) => {
    state.downloads++;
    (state.downloadFaults.shift() ?? download)(request, response);
  }, host);
  const api = await startServer((request, response) => {
    const isKnown = /^\/b2api\/v[34]\/b2_authorize_account$/.test(request.url!);
    const usual = isKnown ? authorize : b2Error(404, 'not_found');
    (state.authorizeFaults.shift() ?? usual)(request, response);
  }, host);
  return { endpoint: api.url, state };
}

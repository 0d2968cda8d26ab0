import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NIFI_TOKEN } from '../../../operator/src/api/secrets.ts';
import { createAuthProxy } from '../../../operator/src/stages/nifi-auth-proxy.ts';
import { NifiApi } from '../../../operator/src/stages/ingest/nifi-api.ts';

async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return (server.address() as AddressInfo).port;
}

test('only a request with the token gets through, and without it', async () => {
  const seen: unknown[] = [];
  const behind = createServer(async (request, response) => {
    seen.push([request.method, request.url, request.headers.authorization, await text(request)]);
    response.writeHead(201).end('made');
  });
  const api = new NifiApi(
    `http://127.0.0.1:${await portOf(createAuthProxy('right', await portOf(behind)))}`,
  );
  const post = (token: string) => (
    vi.stubEnv(NIFI_TOKEN, token),
    api.tell('POST', '/a?b', { c: 1 })
  );

  for (const token of ['', 'wrong', 'right2']) await expect(post(token)).rejects.toThrow('401');
  expect(await post('right')).toBe('made');
  expect(seen).toEqual([['POST', '/nifi-api/a?b', undefined, '{"c":1}']]);

  behind.close();
  await expect(post('right')).rejects.toThrow('did not answer');
  await expect(post('wrong')).rejects.toThrow('401');
});

test('it does not start without a token', () => {
  expect(() => createAuthProxy('', 1)).toThrow('no token');
});

/** NiFi has no authentication over plain HTTP, so it listens on loopback, and this stands before it. */
import { hash, timingSafeEqual } from 'node:crypto';
import { createServer, request, type Server } from 'node:http';
import { pipeline } from 'node:stream';

/** Passes requests that bear the token on to a port of loopback. */
export function createAuthProxy(token: string, port: number): Server {
  if (!token) throw new Error('the proxy has no token');
  const digest = (text: string): Buffer => hash('sha256', text, 'buffer');
  const expected = digest(`Bearer ${token}`);
  return createServer((incoming, response) => {
    const { authorization = '', ...headers } = incoming.headers;
    if (!timingSafeEqual(digest(authorization), expected)) {
      response.writeHead(401, { 'www-authenticate': 'Bearer' }).end('wrong or missing token\n');
      return;
    }
    const { method, url: path } = incoming;
    const target = { host: '127.0.0.1', port, method, path, headers, agent: false };
    const outgoing = request(target, (answer) => {
      pipeline(
        answer,
        response.writeHead(answer.statusCode ?? 502, answer.headers),
        () => undefined,
      );
    });
    incoming.pipe(outgoing).on('error', () => response.destroy());
    response.on('close', () => outgoing.destroy());
  });
}

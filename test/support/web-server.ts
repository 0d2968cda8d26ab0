import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export type Handler = (request: IncomingMessage, response: ServerResponse) => void;

/** A server that lasts for one test. */
export async function startServer(handler: Handler, host = '127.0.0.1') {
  const server = createServer(handler).listen(0, host);
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://${host}:${(server.address() as AddressInfo).port}` };
}

/** Sends the start of a body, and then drops the connection. */
export function cutOff(headers: object, start: string | Buffer): Handler {
  return (_request, response) => {
    response.writeHead(200, { ...headers }).write(start, () => response.socket!.end());
  };
}

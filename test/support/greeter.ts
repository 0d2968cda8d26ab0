import { once } from 'node:events';
import { createServer, type ListenOptions } from 'node:net';
import { onTestFinished } from 'vitest';

/** A server for one test. It greets each caller, so that a caller that got through can show it. */
export async function startGreeter(place: ListenOptions = { host: '127.0.0.1', port: 0 }) {
  const calls: unknown[] = [];
  const server = createServer((socket) => calls.push(socket.on('error', String).end('hello')));
  onTestFinished(() => void server.close());
  await once(server.listen(place), 'listening');
  return { calls, port: server.address().port as number };
}

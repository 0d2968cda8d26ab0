import { createServer, type Server } from 'node:http';

/** /healthz answers while the event loop turns; /readyz, once the caches are filled. */
export function serveHealth(port: number, synced: Promise<void>): Server {
  const healthy = new Map([
    ['/healthz', true],
    ['/readyz', false],
  ]);
  void synced.then(() => healthy.set('/readyz', true));
  return createServer(({ url = '' }, response) => {
    if (!healthy.has(url)) response.writeHead(404).end();
    else if (healthy.get(url)) response.end('ok\n');
    else response.writeHead(503).end('not ready\n');
  }).listen(port);
}

import { createServer, type Server } from 'node:http';
import type { Registry } from 'prom-client';

/** /healthz answers while the event loop turns; /readyz, once the caches are filled; /metrics, always. */
export function serveHealth(port: number, synced: Promise<void>, metrics: Registry): Server {
  const healthy = new Map([
    ['/healthz', true],
    ['/readyz', false],
  ]);
  void synced.then(() => healthy.set('/readyz', true));
  return createServer(({ url = '' }, response) => {
    if (url === '/metrics') {
      metrics.metrics().then(
        (text) => response.setHeader('content-type', metrics.contentType).end(text),
        () => response.writeHead(500).end(),
      );
    } else if (!healthy.has(url)) response.writeHead(404).end();
    else if (healthy.get(url)) response.end('ok\n');
    else response.writeHead(503).end('not ready\n');
  }).listen(port);
}

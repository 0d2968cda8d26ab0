import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { KubeConfig } from '@kubernetes/client-node';
import { ApiError, KubeClient } from '../../operator/src/kube/client.ts';

/** A way to the API server, on loopback, that a test can break. */
export async function startFlakyProxy(upstream: KubeClient) {
  const open = new Map<ServerResponse, () => void>();
  let refusal: number | undefined;

  const server = createServer(async (request, response) => {
    if (refusal) return void response.writeHead(refusal).end('refused by the test');
    try {
      const text = (await request.toArray()).join('');
      const { method, url: path = '', headers } = request;
      const answer = await upstream.open({
        method,
        path,
        accept: headers.accept,
        contentType: headers['content-type'],
        body: text ? JSON.parse(text) : undefined,
      });
      open.set(response, () => answer.unpipe(response));
      response.on('close', () => (open.delete(response), answer.destroy())).flushHeaders();
      answer.on('error', () => response.destroy()).pipe(response);
    } catch (error) {
      response.writeHead(error instanceof ApiError ? error.status : 502).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const config = new KubeConfig();
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  config.loadFromClusterAndUser(
    { name: 'proxy', server: address, skipTLSVerify: true },
    { name: 'anyone' },
  );
  return {
    client: new KubeClient(config),
    /** Drops what is open, and answers everything with `status` until it is unset. */
    refuse(status: number | undefined) {
      refusal = status;
      if (status) server.closeAllConnections();
    },
    /** Leaves open connections open, and sends nothing more on them. */
    stall: () => open.forEach((unpipe) => unpipe()),
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

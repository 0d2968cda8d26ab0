import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { PortForward } from '@kubernetes/client-node';
import type { WebSocket } from 'ws';
import { PORTS } from '../../cluster/stack/context.ts';
import { describe } from '../../kube/objects.ts';
import type { Pod } from '../../kube/readiness.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { EXIT } from '../errors.ts';
import { type ClusterOptions, connect, type Connection } from '../remote/connection.ts';
import { podsAround, runningPod } from '../remote/pods.ts';
import { findResource, type RunOrPipeline } from '../remote/resources.ts';
import type { Terminal } from '../terminal.ts';

/** These pages have no authentication, so no other machine may reach them through this one. */
const LOOPBACK = '127.0.0.1';

const PAGES = {
  spark: {
    component: 'master',
    port: PORTS.sparkUi,
    path: '/',
    absence: 'only stack.spark.mode standalone has one',
  },
  history: {
    component: 'history',
    port: PORTS.history,
    path: '/',
    absence: 'set stack.spark.historyServer to true',
  },
  hdfs: { component: 'namenode', port: PORTS.namenodeHttp, path: '/', absence: 'see its status' },
  nifi: {
    component: 'nifi',
    port: PORTS.nifi,
    path: '/nifi/',
    absence: 'NiFi runs only while it ingests, unless stack.nifi.keepRunning is true',
  },
};

export type Page = keyof typeof PAGES;

export interface UiOptions extends ClusterOptions {
  port?: number;
}

/** Serves until the process is interrupted. */
export async function ui(
  name: string,
  { page, port = 0, ...options }: UiOptions & { page: Page },
  terminal: Terminal,
): Promise<void> {
  const connection = connect(options);
  const resource = await findResource(connection, name, ['Pipeline', 'BenchmarkRun']);
  const first = await podServing(connection, resource, page);
  const complain = (error: unknown) => terminal.note(`warning: ${messageOf(error)}`);
  const server = createServer((socket) => {
    socket.on('error', () => undefined);
    // The pod is looked up each time, so that the address outlasts a restart.
    podServing(connection, resource, page)
      .then((pod) => forward(connection, pod, PAGES[page].port, socket, complain))
      .catch((error: unknown) => {
        complain(error);
        socket.destroy();
      });
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw new UsageError(`--port ${port}: ${messageOf(error)}`);
  });
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${PAGES[page].path}`;
  terminal.endsByInterrupt = true;
  terminal.finish({
    exitCode: EXIT.done,
    json: { phase: 'Running', url, pod: first.metadata.name },
    text: () => `${url}\n`,
    advice: `Forwarding to Pod/${first.metadata.name}. Ctrl-C stops it.`,
  });
  await once(server, 'close');
}

/** A run may have a Spark master of its own. */
async function podServing(
  connection: Connection,
  resource: RunOrPipeline,
  page: Page,
): Promise<Pod> {
  const { component, absence } = PAGES[page];
  const pod = runningPod(await podsAround(connection, resource), component);
  if (pod) return pod;
  throw new Error(`${describe(resource)} has no running ${component} pod; ${absence}`);
}

async function forward(
  { client, namespace }: Connection,
  { metadata }: Pod,
  port: number,
  socket: Socket,
  complain: (error: unknown) => void,
): Promise<void> {
  const errors = new PassThrough({ encoding: 'utf8' }).on('data', complain);
  const tunnel = (await new PortForward(client.config)
    .portForward(namespace, metadata.name, [port], socket, errors, socket)
    .catch((event: unknown) => {
      throw new Error(`cannot forward to Pod/${metadata.name}: ${(event as Error).message}`);
    })) as WebSocket;
  tunnel.on('close', () => socket.end());
  if (socket.destroyed) tunnel.terminate();
  socket.on('close', () => tunnel.terminate());
}

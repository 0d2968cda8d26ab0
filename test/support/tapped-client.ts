import type { IncomingMessage } from 'node:http';
import { type Call, KubeClient } from '../../operator/src/kube/client.ts';

/** Sees each call first, and passes it on with `send`, or does not. */
export type Tap = (call: Call, send: () => Promise<IncomingMessage>) => Promise<IncomingMessage>;

export function tapped(upstream: KubeClient, tap: Tap): KubeClient {
  const client = new KubeClient(upstream.config);
  client.open = (call) => tap(call, () => upstream.open(call));
  return client;
}

import { pino } from 'pino';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { Informer } from '../../operator/src/kube/informer.ts';
import { LeaderElection } from '../../operator/src/kube/leader-election.ts';
import type { KubeClient } from '../../operator/src/kube/client.ts';
import { pause } from '../../operator/src/util/time.ts';
import { type ApiServer, startApiServer } from '../support/api-server.ts';
import { startFlakyProxy } from '../support/flaky-proxy.ts';
import { clientFor } from '../support/lab.ts';

const log = pino({ level: 'silent' });
const WAIT = { timeout: 60_000 };
let server: ApiServer;

beforeAll(async () => {
  server = await startApiServer();
});

afterAll(() => server?.stop());

test.for(['stall', 410, 429, 500] as const)('an informer catches up after: %s', async (fault) => {
  const namespace = `fault-${fault}`;
  const kubectl = (...args: string[]) => server.kubectl(['-n', namespace, ...args]);
  await kubectl('create', 'namespace', namespace);
  await kubectl('create', 'configmap', 'before', '--from-literal=large=contents');
  using proxy = await startFlakyProxy(clientFor(server.kubeconfig));
  const informer = new Informer(
    proxy.client,
    { kind: 'ConfigMap', namespace, metadataOnly: true, watchSeconds: 4 },
    log,
  );
  const stop = new AbortController();
  const running = informer.run(stop.signal);
  const holds = (...names: string[]) =>
    vi.waitFor(
      () => expect(informer.list().map(({ metadata }) => metadata.name)).toEqual(names),
      WAIT,
    );

  await kubectl('create', 'configmap', 'watched');
  await holds('before', 'watched');
  expect(informer.get(namespace, 'before')).not.toHaveProperty('data');

  if (fault === 'stall') proxy.stall();
  else proxy.refuse(fault);
  await kubectl('delete', 'configmap', 'before');
  await kubectl('create', 'configmap', 'after');
  proxy.refuse(undefined);
  await holds('watched', 'after');
  stop.abort();
  await running;
});

function candidate(
  client: KubeClient,
  name: string,
  identity: string,
  leaseSeconds: number,
  history: string[],
) {
  const stop = new AbortController();
  const lead = async (signal: AbortSignal) => {
    history.push(`${identity} leads`);
    await pause(600_000, signal);
    history.push(`${identity} stops`);
  };
  const election = new LeaderElection(
    client,
    { namespace: 'default', name, identity, leaseSeconds },
    log,
  );
  const ended = election.run(lead, stop.signal).catch((error: Error) => error.message);
  return { ended, stop: () => (stop.abort(), ended) };
}

test('a leader that stops hands over without waiting for its lease to expire', async () => {
  const history: string[] = [];
  const first = candidate(clientFor(server.kubeconfig), 'handover', 'first', 3600, history);
  await vi.waitFor(() => expect(history).toEqual(['first leads']), WAIT);
  const second = candidate(clientFor(server.kubeconfig), 'handover', 'second', 6, history);
  await pause(1500);
  await first.stop();
  await vi.waitFor(
    () => expect(history).toEqual(['first leads', 'first stops', 'second leads']),
    WAIT,
  );
  await second.stop();
});

test('a leader that is cut off stands down before another takes over', async () => {
  const history: string[] = [];
  using proxy = await startFlakyProxy(clientFor(server.kubeconfig));
  const first = candidate(proxy.client, 'cut-off', 'first', 9, history);
  await vi.waitFor(() => expect(history).toEqual(['first leads']), WAIT);
  const second = candidate(clientFor(server.kubeconfig), 'cut-off', 'second', 9, history);
  proxy.refuse(500);
  expect(await first.ended).toBe("lost the leader's lease");
  await vi.waitFor(
    () => expect(history).toEqual(['first leads', 'first stops', 'second leads']),
    WAIT,
  );
  await second.stop();
});

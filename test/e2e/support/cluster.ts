import { randomUUID } from 'node:crypto';
import { networkInterfaces } from 'node:os';
import { afterAll, beforeAll, vi } from 'vitest';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { admitPods } from '../../support/admission.ts';
import { stagewatch, startStagewatch } from '../../support/cli.ts';

/** The address at which pods reach a server of the tests': the node's own, or else Docker's gateway. */
export async function hostAddress(): Promise<string> {
  const path = '{.items[0].status.addresses[?(@.type=="InternalIP")].address}';
  const node = await capture(['kubectl', 'get', 'nodes', '-o', `jsonpath=${path}`]);
  const own = Object.values(networkInterfaces())
    .flat()
    .map((each) => each!.address);
  return own.includes(node) ? node : node.replace(/\d+$/, '1');
}

/** A namespace that enforces the `restricted` Pod Security level, in the project's own cluster. */
export function useNamespace() {
  const namespace = `e2e-${randomUUID().slice(0, 8)}`;
  const kubectl = (args: string[], stdin?: string) =>
    capture(['kubectl', '-n', namespace, ...args], { stdin });
  const get = async (object: string) => JSON.parse(await kubectl(['get', object, '-o', 'json']));
  const apply = (...items: object[]) =>
    kubectl(['apply', '-f', '-'], JSON.stringify({ apiVersion: 'v1', kind: 'List', items }));

  beforeAll(async () => {
    await kubectl(['create', 'namespace', namespace]);
    await kubectl([
      'label',
      'namespace',
      namespace,
      'pod-security.kubernetes.io/enforce=restricted',
    ]);
  });
  afterAll(() => kubectl(['delete', 'namespace', namespace]));

  return {
    kubectl,
    get,
    apply,
    applySecrets: (secrets: Record<string, object>) =>
      apply(
        ...Object.entries(secrets).map(([name, stringData]) => ({
          apiVersion: 'v1',
          kind: 'Secret',
          metadata: { name },
          stringData,
        })),
      ),
    admitPods: async (change: Parameters<typeof admitPods>[1]) =>
      admitPods({ namespace, address: await hostAddress(), kubectl }, change),
    exec: (workload: string, ...command: string[]) =>
      kubectl(['exec', workload, '-c', 'main', '--', ...command]),
    stagewatch: (...args: string[]) => stagewatch([...args, '-n', namespace]),
    start: (...args: string[]) => startStagewatch([...args, '-n', namespace]),

    /** Waits for a status that fits, or a failure. */
    status: (object: string, fits: (status: Record<string, never>) => unknown) =>
      vi.waitFor(
        async () => {
          const { status = {} } = await get(object);
          if (status.failure || fits(status)) return status;
          throw new Error(`${object} has status ${JSON.stringify(status)}`);
        },
        { timeout: 800_000, interval: 2000 },
      ),
  };
}

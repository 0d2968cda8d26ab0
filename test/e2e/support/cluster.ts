import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, vi } from 'vitest';
import { capture } from '../../../scripts/lib/run.ts';
import { stagewatch } from '../../support/cli.ts';

/** A namespace that enforces the `restricted` Pod Security level, in the project's own cluster. */
export function useNamespace() {
  const namespace = `e2e-${randomUUID().slice(0, 8)}`;
  const kubectl = (args: string[], stdin?: string) =>
    capture(['kubectl', '-n', namespace, ...args], { stdin });
  const get = async (object: string) => JSON.parse(await kubectl(['get', object, '-o', 'json']));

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
    apply: (...items: object[]) =>
      kubectl(['apply', '-f', '-'], JSON.stringify({ apiVersion: 'v1', kind: 'List', items })),
    exec: (workload: string, ...command: string[]) =>
      kubectl(['exec', workload, '-c', 'main', '--', ...command]),
    stagewatch: (...args: string[]) => stagewatch([...args, '-n', namespace]),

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

import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { startApiServer } from '../support/api-server.ts';
import { spawnOperator } from '../support/operator-process.ts';

test('the operator is ready once it can watch, logs JSON, and gives up its lease on SIGTERM', async ({
  onTestFinished,
}) => {
  const server = await startApiServer();
  onTestFinished(() => server.stop());
  const images = { operator: 'a', spark: 'b', hdfs: 'c', nifi: 'd', redis: 'e' };
  const settings = { images, lease: { namespace: 'default', name: 'leader' } };
  const { child: operator, address, log } = await spawnOperator(server.kubeconfig, settings);
  onTestFinished(() => void operator.kill('SIGKILL'));

  const wait = { timeout: 90_000, interval: 250 };
  const probe = async (path: string) => (await fetch(address + path)).status;
  const holder = () =>
    server.kubectl(['get', 'lease/leader', '-o', 'jsonpath={.spec.holderIdentity}']);
  await vi.waitFor(async () => expect(await probe('/healthz')).toBe(200), wait);
  expect(await probe('/readyz')).toBe(503);

  await server.kubectl(['apply', '-f', 'crds']);
  await vi.waitFor(async () => expect(await holder()).not.toBe(''), wait);
  expect(await probe('/readyz')).toBe(200);

  operator.kill('SIGTERM');
  expect(await once(operator, 'exit')).toEqual([0, null]);
  expect(await holder()).toBe('');
  expect((await log()).at(-1)).toMatchObject({
    level: 'info',
    msg: 'stopped',
  });
});

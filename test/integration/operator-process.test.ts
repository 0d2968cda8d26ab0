import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { freePort, startApiServer } from '../support/api-server.ts';

test('the operator is ready once it can watch, logs JSON, and gives up its lease on SIGTERM', async ({
  onTestFinished,
}) => {
  const server = await startApiServer();
  onTestFinished(() => server.stop());
  const healthPort = await freePort();
  const images = { operator: 'a', spark: 'b', hdfs: 'c', nifi: 'd', redis: 'e' };
  const settings = { images, healthPort, lease: { namespace: 'default', name: 'leader' } };
  const env = {
    ...process.env,
    KUBECONFIG: server.kubeconfig,
    STAGEWATCH_SETTINGS: JSON.stringify(settings),
  };
  const operator = spawn(process.execPath, ['operator/src/main.ts'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void operator.kill('SIGKILL'));
  const output = operator.stdout.toArray();

  const wait = { timeout: 90_000, interval: 250 };
  const probe = async (path: string) =>
    (await fetch(`http://127.0.0.1:${healthPort}${path}`)).status;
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
  const lines = (await output).join('').trim().split('\n');
  expect(lines.map((line) => JSON.parse(line)).at(-1)).toMatchObject({
    level: 'info',
    msg: 'stopped',
  });
});

import { expect, test } from 'vitest';
import { clientFor, useLab } from '../support/lab.ts';
import { CODE, configMap, pipelineSpec, resource } from '../support/specs.ts';

const lab = useLab();

async function pipelineHolding(component: string, changes: object = {}) {
  const tenant = await lab.tenant();
  tenant.held.add(component);
  await tenant.apply(
    configMap('code', CODE),
    resource('Pipeline', 'shop', pipelineSpec({ runThrough: 'ingest', ...changes })),
  );
  return tenant;
}

test("a fault in the user's code is not retried, and an edit recovers from it", async () => {
  const tenant = await pipelineHolding('generate');
  await tenant.fail(await tenant.attempt('generate'), {
    reason: 'PythonError',
    message: 'make.py:2',
    retryable: false,
  });
  const { failure, revision } = await tenant.end('Pipeline', 'shop');
  expect(failure).toEqual({
    stage: 'generate',
    reason: 'PythonError',
    message: 'make.py:2',
    logTail: 'the last line of the log',
  });
  expect(await tenant.list('Job', 'generate')).toHaveLength(1);

  await tenant.kubectl('delete', 'jobs,pods', '-l', 'app.kubernetes.io/component=generate');
  await tenant.restartOperator();
  expect((await tenant.end('Pipeline', 'shop')).failure).toEqual(failure);

  tenant.held.clear();
  await tenant.apply(configMap('code', { ...CODE, 'make.py': `${CODE['make.py']}# mended` }));
  expect(await tenant.end('Pipeline', 'shop', revision)).toMatchObject({ phase: 'Succeeded' });
});

test('a crash is retried, three attempts in all', async () => {
  const tenant = await pipelineHolding('probe');
  for (let attempt = 1; attempt <= 3; attempt++)
    await tenant.fail(await tenant.attempt('probe'), undefined, { exitCode: 139 });
  const { failure, stages } = await tenant.end('Pipeline', 'shop');
  expect(failure).toMatchObject({
    stage: 'probe',
    reason: 'Crashed',
    message: expect.stringContaining('139'),
  });
  expect(stages[0]).toMatchObject({ state: 'Failed', attempts: 3 });
});

test('a Job that exits with 0 and a malformed report has failed', async () => {
  const tenant = await pipelineHolding('probe');
  await tenant.succeed(await tenant.attempt('probe'), { version: 1, markers: 'none' });
  expect((await tenant.end('Pipeline', 'shop')).failure).toMatchObject({
    stage: 'probe',
    reason: 'InvalidReport',
  });
});

test('a Job may patch its own report and nothing else', async () => {
  const tenant = await pipelineHolding('probe');
  const { name } = await tenant.attempt('probe');
  const job = clientFor(
    lab.server.kubeconfig,
    (await tenant.kubectl('create', 'token', name)).trim(),
  );
  const patch = (target: string) =>
    job.merge(
      { kind: 'ConfigMap', metadata: { namespace: tenant.namespace, name: target } },
      { data: { a: 'b' } },
    );
  await expect(patch(name)).resolves.toMatchObject({ data: { a: 'b' } });
  await expect(patch(`${name}-plan`)).rejects.toMatchObject({ status: 403 });
  await expect(job.list('Pod', tenant.namespace, '')).rejects.toMatchObject({ status: 403 });
});

test('a server that cannot start is named, fails at the deadline, and recovers', async () => {
  const tenant = await pipelineHolding('redis', { timeouts: { start: '6s' } });
  const pod = await tenant.pod('redis');
  const waiting = { reason: 'ImagePullBackOff', message: 'no such image' };
  await tenant.cannotStart(pod, waiting.reason, waiting.message);

  // On a busy machine, another server may pass so short a deadline first.
  const status = await tenant.status(
    'Pipeline',
    'shop',
    ({ failure }) => failure?.reason === waiting.reason,
  );
  expect(status.waiting).toMatchObject({
    reason: 'ImagePullBackOff',
    object: 'StatefulSet/shop-redis',
  });
  expect(status.failure).toMatchObject({
    stage: 'stack',
    message: expect.stringContaining('no such image'),
  });

  tenant.held.clear();
  await tenant.status('Pipeline', 'shop', ({ phase }) => phase === 'Succeeded');
});

test('waits for its code, and says what the code lacks', async () => {
  const tenant = await lab.tenant();
  await tenant.apply(resource('Pipeline', 'shop', pipelineSpec()));
  const { waiting } = await tenant.status('Pipeline', 'shop', ({ phase }) => phase === 'Pending');
  expect(waiting).toMatchObject({ reason: 'NotFound', object: 'ConfigMap/code' });

  await tenant.apply(configMap('code', { 'make.py': '', 'job.py': '' }));
  const { failure } = await tenant.end('Pipeline', 'shop');
  expect(failure).toMatchObject({
    reason: 'InvalidSpec',
    message: expect.stringContaining('there is no total.sql'),
  });
  expect(await tenant.list('StatefulSet')).toEqual([]);
});

test('never takes over an object that it did not make', async () => {
  const tenant = await lab.tenant();
  await tenant.kubectl('create', 'service', 'clusterip', 'shop-redis', '--tcp=1234');
  await tenant.apply(configMap('code', CODE), resource('Pipeline', 'shop', pipelineSpec()));
  const { waiting } = await tenant.status(
    'Pipeline',
    'shop',
    (status) => status.waiting?.reason === 'NameTaken',
  );
  expect(waiting.object).toBe('Service/shop-redis');
  expect((await tenant.get('Service', 'shop-redis')).spec.ports).toMatchObject([{ port: 1234 }]);
});

test('a long name with dots and a leading digit gets valid children', async () => {
  const tenant = await lab.tenant();
  const name = `1.${'a'.repeat(251)}`;
  await tenant.apply(
    configMap('code', CODE),
    resource('Pipeline', name, pipelineSpec({ runThrough: 'preprocess' })),
  );
  expect(await tenant.end('Pipeline', name)).toMatchObject({ phase: 'Succeeded' });
});

/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the API server holds */
import { expect, test } from 'vitest';
import { applyOwned, NameTakenError } from '../../operator/src/kube/apply.ts';
import { childMetadata } from '../../operator/src/cluster/stack/names.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { CODE, configMap, inlineRun, pipelineSpec, resource } from '../support/specs.ts';
import { tapped } from '../support/tapped-client.ts';

const lab = useLab({ controllers: ['resourcequota'] });

test('every pod is confined, sized and fenced in, under a quota that demands CPU limits', async () => {
  const tenant = await lab.tenant();
  const plenty = { 'limits.cpu': '99', 'limits.memory': '99Gi', 'requests.cpu': '99' };
  const stack = { pods: { cpuLimit: '500m' }, spark: { workers: 1, historyServer: true } };
  const matrix = { setup: [{ name: 'native', mode: 'kubernetes' }] };
  await tenant.limitTo(plenty);
  await tenant.apply(
    configMap('code', CODE),
    inlineRun('run', { matrix }, { stack, runThrough: 'export' }),
  );
  const { phase, pipeline, forks } = await tenant.end('BenchmarkRun', 'run');
  expect(phase).toBe('Succeeded');

  // The namespace enforces `restricted`. It has admitted all pods but the one that Spark would make.
  const executor = JSON.parse(
    (await tenant.get('ConfigMap', `${forks[0].report}-plan`)).data['executor.json'],
  );
  await tenant.apply({ ...executor, metadata: { ...executor.metadata, name: 'executor' } });
  const pods = [
    ...(await tenant.list('Pod')),
    (await tenant.list('Deployment', 'nifi'))[0].spec.template,
  ];
  expect(pods).toHaveLength(16);

  const own = { matchLabels: { 'stagewatch.dev/stack': pipeline } };
  expect((await tenant.list('NetworkPolicy')).map(({ spec }) => spec)).toEqual([
    { podSelector: own, policyTypes: ['Ingress'], ingress: [{ from: [{ podSelector: own }] }] },
  ]);
  for (const { metadata, spec } of pods) {
    expect(metadata.labels).toMatchObject(own.matchLabels);
    expect(spec.automountServiceAccountToken).toBe('job-name' in metadata.labels);
    for (const { securityContext, resources } of [
      ...(spec.initContainers ?? []),
      ...spec.containers,
    ]) {
      expect(securityContext.readOnlyRootFilesystem).toBe(true);
      expect(resources.limits).toEqual({
        cpu: resources.requests.cpu === '1' ? '1' : '500m',
        memory: resources.requests.memory,
      });
    }
  }
});

test("a quota's refusal of a Job's pod is quoted in status", async () => {
  const tenant = await lab.tenant();
  // As many as it has servers.
  await tenant.limitTo({ pods: '6' });
  await tenant.apply(
    configMap('code', CODE),
    resource('Pipeline', 'shop', pipelineSpec({ stack: { spark: { workers: 1 } } })),
  );
  expect(await tenant.waiting('Pipeline', 'shop', 'PodRefused')).toMatchObject({
    object: expect.stringMatching(/^Job\/shop-probe/),
    message: expect.stringContaining('exceeded quota: small'),
  });
});

test('an injected sidecar that never ends holds up neither a stage nor a fork', async () => {
  // In a webhook's place.
  const tenant = await lab.tenant({}, (call, send) => {
    const { kind, spec } = (call.body ?? {}) as any;
    const containers = kind === 'Job' ? spec.template.spec.containers : [];
    if (containers.length === 1) containers.push({ ...containers[0], name: 'mesh' });
    return send();
  });
  tenant.held.add('probe').add('fork');
  await tenant.apply(configMap('code', CODE), inlineRun('run'));
  const exits = async (component: string, exitCode: number) => {
    const attempt = await tenant.attempt(component);
    if (exitCode === 0) await tenant.deliver(attempt);
    const containerStatuses = [
      { name: 'main', state: { terminated: { exitCode } } },
      { name: 'mesh', state: { running: {} } },
    ];
    await tenant.setPodStatus(attempt.pod, { phase: 'Running', containerStatuses });
    await tenant.until(async () => expect(await tenant.get('Job', attempt.name)).toBeUndefined());
  };
  await exits('probe', 0);
  await exits('fork', 1);
  await exits('fork', 0);
  expect(await tenant.end('BenchmarkRun', 'run')).toMatchObject({
    phase: 'Succeeded',
    forks: [{ attempts: 2 }],
  });
});

test('a run that is invalid, or stuck on a bad image, holds up no other', async () => {
  const shop = await shopIn(lab, { stack: { spark: { workers: 1, historyServer: true } } }, [
    'history',
  ]);
  await shop.start('a-invalid', { queries: ['nothing'] });
  await shop.start('b-stuck', { forks: 1 });
  await shop.status('BenchmarkRun', 'b-stuck', ({ phase }) => phase === 'Running');
  await shop.apply(inlineRun('c-sound'));
  await shop.waiting('BenchmarkRun', 'c-sound', 'Queued');

  await shop.cannotStart(await shop.pod('history'), 'ImagePullBackOff', 'no such image');
  expect((await shop.end('BenchmarkRun', 'c-sound')).phase).toBe('Succeeded');
  expect((await shop.end('BenchmarkRun', 'a-invalid')).failure.reason).toBe('InvalidSpec');
  await shop.waiting('BenchmarkRun', 'b-stuck', 'ImagePullBackOff');
});

test('a stack starts on no claim but its own, and on all of those', async () => {
  const tenant = await lab.tenant();
  const shop = (datanodes: number) =>
    resource('Pipeline', 'shop', pipelineSpec({ stack: { hdfs: { datanodes } } }));
  tenant.held.add('namenode');
  await tenant.apply(configMap('code', CODE), shop(2));
  await tenant.until(async () => expect(await tenant.list('Pod', 'datanode')).toHaveLength(2));
  await tenant.kubectl('delete', 'swp/shop', '--cascade=foreground');

  await tenant.apply(shop(1));
  expect((await tenant.end('Pipeline', 'shop')).failure).toMatchObject({
    reason: 'FewerDatanodes',
    message: expect.stringContaining('set stack.hdfs.datanodes to 2 or more'),
  });
  await tenant.kubectl('label', 'pvc/data-shop-redis-0', 'stagewatch.dev/stack-');
  await tenant.apply(shop(2));
  expect((await tenant.waiting('Pipeline', 'shop', 'NameTaken')).object).toBe(
    'PersistentVolumeClaim/data-shop-redis-0',
  );
  await tenant.until(async () => expect(await tenant.list('StatefulSet')).toEqual([]));

  await tenant.kubectl('label', 'pvc/data-shop-redis-0', 'stagewatch.dev/stack=shop');
  await tenant.pod('redis');

  // A copy of a child has its labels, but is not the operator's to remove.
  const { metadata, spec } = await tenant.get('Service', 'shop-redis');
  const copy = { metadata: { name: 'copy', labels: metadata.labels }, spec: { ports: spec.ports } };
  await tenant.apply({ apiVersion: 'v1', kind: 'Service', ...copy });
  await tenant.kubectl('delete', 'service/shop-redis');
  await tenant.until(async () => expect(await tenant.get('Service', 'shop-redis')).toBeDefined());
  expect(await tenant.get('Service', 'copy')).toBeDefined();
});

test('an object that appears between the look and the write is not overwritten', async () => {
  const tenant = await lab.bareTenant();
  await tenant.apply(configMap('owner', {}));
  const metadata = childMetadata(await tenant.get('ConfigMap', 'owner'), 'contested', 'plan');
  const child = {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata,
    data: { by: 'operator' },
  } as const;
  const client = tapped(lab.operatorClient(), async (call, send) => {
    if (call.method === 'PATCH') await tenant.apply(configMap('contested', { by: 'user' }));
    return send();
  });
  await expect(applyOwned(client, child)).rejects.toMatchObject({ status: 409 });
  await expect(applyOwned(client, child)).rejects.toThrow(NameTakenError);
  expect((await tenant.get('ConfigMap', 'contested')).data).toEqual({ by: 'user' });
});

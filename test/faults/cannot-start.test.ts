import { expect, test } from 'vitest';
import { freePort } from '../support/api-server.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { CODE, configMap, inlineRun, pipelineSpec, resource, runSpec } from '../support/specs.ts';
import type { Tenant } from '../support/tenant.ts';

const lab = useLab({ controllers: ['resourcequota'] });

const UNBOUND = '0/1 nodes are available: pod has unbound immediate PersistentVolumeClaims.';

function report(tenant: Tenant, pod: object, reason: string, message: string) {
  if (reason !== 'Unschedulable') return tenant.cannotStart(pod, reason, message);
  return tenant.setPodStatus(pod, {
    conditions: [{ type: 'PodScheduled', status: 'False', reason, message }],
  });
}

const TROUBLES = [
  ['worker', 'ImagePullBackOff', 'Back-off pulling image "nowhere"', 'stack'],
  ['datanode', 'Unschedulable', UNBOUND, 'stack'],
  ['probe', 'CreateContainerConfigError', 'secret "key" not found', 'probe'],
  ['fork', 'Unschedulable', '0/1 nodes are available: 1 Insufficient memory.', 'benchmark'],
] as const;

test.for(TROUBLES)(
  'a %s pod with %s is named, fails one run at the deadline, and serves the next once mended',
  async ([component, reason, message, stage]) => {
    const shop = await shopIn(lab, {}, [component]);
    const says = { reason, message: expect.stringContaining(message) };
    const blocks = async (run: string) => {
      await shop.start(run, { forks: 1 });
      // A new request replaces the probe's pod.
      await shop.until(async () => {
        await report(shop, await shop.pod(component), reason, message);
        expect((await shop.get('BenchmarkRun', run)).status?.waiting).toMatchObject(says);
      });
    };
    await blocks('impatient');
    // A run that holds a turn while its Pipeline starts goes by the Pipeline's clock.
    if (component === 'datanode') await shop.outwait('Pipeline', 'shop');
    else await shop.outwait('BenchmarkRun', 'impatient');
    expect((await shop.end('BenchmarkRun', 'impatient')).failure).toMatchObject({ ...says, stage });

    await blocks('patient');
    shop.held.clear();
    expect((await shop.end('BenchmarkRun', 'patient')).phase).toBe('Succeeded');
  },
);

test.for(['Pipeline/shop', 'ConfigMap/code'])(
  'a missing %s fails one run at the deadline, and another goes on once it is there',
  async (object) => {
    const tenant = await lab.tenant();
    const parts = [
      resource('Pipeline', 'shop', pipelineSpec({ runThrough: 'preprocess' })),
      configMap('code', CODE),
    ];
    await tenant.apply(...parts.filter(({ kind }) => !object.startsWith(kind)));
    for (const name of ['impatient', 'patient']) {
      await tenant.apply(resource('BenchmarkRun', name, runSpec({ forks: 1 })));
      await tenant.status('BenchmarkRun', name, ({ waiting }) => waiting?.object === object);
    }
    expect(await tenant.outwait('BenchmarkRun', 'impatient')).toMatchObject({
      reason: 'NotFound',
      message: `gave up after 900 seconds: ${object} does not exist`,
    });
    await tenant.apply(...parts);
    expect((await tenant.end('BenchmarkRun', 'patient')).phase).toBe('Succeeded');
  },
);

async function tenantUnder(hard: Record<string, string>) {
  const tenant = await lab.tenant();
  await tenant.limitTo(hard);
  await tenant.apply(configMap('code', CODE));
  return tenant;
}

test.for([
  ['pods', 'PodRefused', /^StatefulSet\//],
  ['count/jobs.batch', 'Refused', /^Job\//],
] as const)(
  'a quota of no %s is quoted in status, until it is lifted',
  async ([key, reason, object]) => {
    const tenant = await tenantUnder({ [key]: '0' });
    await tenant.apply(inlineRun('run'));
    const { waiting } = await tenant.status(
      'BenchmarkRun',
      'run',
      (status) => status.waiting?.reason === reason,
    );
    expect(waiting).toMatchObject({
      object: expect.stringMatching(object),
      message: expect.stringContaining('exceeded quota: small'),
    });
    await tenant.kubectl('delete', 'quota/small');
    expect((await tenant.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');
  },
);

test('ten runs with a stack each share a quota that holds one', async () => {
  // Seven servers, NiFi among them, and one Job.
  const tenant = await tenantUnder({ pods: '8' });
  const names = Array.from({ length: 10 }, (_, index) => `run${index}`);
  await tenant.apply(
    ...names.map((name) => inlineRun(name, {}, { stack: { spark: { workers: 1 } } })),
  );
  for (const name of names)
    expect((await tenant.end('BenchmarkRun', name)).phase).toBe('Succeeded');

  const { pipeline } = await tenant.end('BenchmarkRun', 'run0');
  expect(await tenant.waiting('Pipeline', pipeline, 'Stopped')).toMatchObject({
    message: expect.stringContaining('stagewatch.dev/stopped-'),
  });
  const claims = await tenant.list('PersistentVolumeClaim');
  expect(claims.filter(({ metadata }) => !metadata.deletionTimestamp)).toHaveLength(30);
  await tenant.kubectl('delete', 'quota/small');
  await tenant.kubectl('annotate', `swp/${pipeline}`, 'stagewatch.dev/stopped-');
  expect((await tenant.end('Pipeline', pipeline)).phase).toBe('Succeeded');
});

test('an admission webhook that is down is named', async () => {
  const tenant = await lab.tenant();
  const { namespace } = tenant;
  const webhook = {
    name: 'down.example.com',
    admissionReviewVersions: ['v1'],
    sideEffects: 'None',
    clientConfig: { url: `https://127.0.0.1:${await freePort()}` },
    namespaceSelector: { matchLabels: { 'kubernetes.io/metadata.name': namespace } },
    rules: [
      { apiGroups: ['batch'], apiVersions: ['v1'], operations: ['CREATE'], resources: ['jobs'] },
    ],
  };
  const configuration = {
    apiVersion: 'admissionregistration.k8s.io/v1',
    kind: 'ValidatingWebhookConfiguration',
    metadata: { name: namespace },
    webhooks: [webhook],
  };
  await tenant.apply(configuration, configMap('code', CODE), inlineRun('run'));
  expect((await tenant.waiting('BenchmarkRun', 'run', 'Refused')).message).toContain(webhook.name);
  await tenant.kubectl('delete', configuration.kind, namespace);
  expect((await tenant.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');
});

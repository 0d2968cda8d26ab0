import { expect, test } from 'vitest';
import { clientFor, useLab } from '../support/lab.ts';
import { CODE, configMap, inlineRun } from '../support/specs.ts';

const lab = useLab();

test.for([
  ['kubernetes', ['preprocess', 'fork']],
  ['standalone', []],
] as const)('in %s mode, the Jobs that may manage pods are %j', async ([mode, allowed]) => {
  const tenant = await lab.tenant();
  tenant.held.add('fork');
  await tenant.apply(configMap('code', CODE), inlineRun('run', {}, { stack: { spark: { mode } } }));
  const fork = await tenant.attempt('fork');

  const client = clientFor(lab.server.kubeconfig);
  const mayCreatePods = async (account: string, namespace: string) => {
    const user = `system:serviceaccount:${tenant.namespace}:${account}`;
    const { status } = await client.call<{ status: { allowed: boolean } }>({
      method: 'POST',
      path: '/apis/authorization.k8s.io/v1/subjectaccessreviews',
      body: { spec: { user, resourceAttributes: { namespace, verb: 'create', resource: 'pods' } } },
    });
    return status.allowed;
  };
  const attempts = [...tenant.ran, fork];
  expect(attempts.map(({ plan }) => plan.stage)).toEqual(
    expect.arrayContaining(['probe', 'generate', 'ingest', 'preprocess', 'fork']),
  );

  const managers = new Set<string>();
  for (const { plan, pod } of attempts) {
    const account = pod.spec.serviceAccountName;
    if (await mayCreatePods(account, tenant.namespace)) managers.add(plan.stage);
    expect(await mayCreatePods(account, 'default')).toBe(false);
  }
  expect([...managers]).toEqual(allowed);
});

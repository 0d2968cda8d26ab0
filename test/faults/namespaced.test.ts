import { readFile, writeFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { startApiServer } from '../support/api-server.ts';
import { installedSettings, newTenant } from '../support/lab.ts';
import { spawnOperator } from '../support/operator-process.ts';
import { CHART, CODE, configMap, inlineRun } from '../support/specs.ts';
import type { Tenant } from '../support/tenant.ts';

async function kubeconfigOf(tenant: Tenant, account: string) {
  const config = JSON.parse(await readFile(tenant.server.kubeconfig, 'utf8'));
  config.users[0].user.token = (await tenant.kubectl('create', 'token', account)).trim();
  config.contexts[0].context.namespace = tenant.namespace;
  const path = `${tenant.server.kubeconfig}.${account}`;
  await writeFile(path, JSON.stringify(config));
  return path;
}

/** Someone with one of Kubernetes' own roles in the namespace, and no other right. */
async function memberOf(tenant: Tenant, role: string) {
  await tenant.kubectl('create', 'serviceaccount', role);
  const account = `--serviceaccount=${tenant.namespace}:${role}`;
  await tenant.kubectl('create', 'rolebinding', role, `--clusterrole=${role}`, account);
  return `--kubeconfig=${await kubeconfigOf(tenant, role)}`;
}

test('the owner of one namespace installs, tests and uses it, after one file from an administrator', async ({
  onTestFinished,
}) => {
  const server = await startApiServer();
  onTestFinished(() => server.stop());
  await server.kubectl(['apply', '-f', 'manifests/cluster-admin.yaml']);
  server.startControllers(['clusterrole-aggregation']);
  const tenant = await newTenant(server);
  tenant.held.add('test');
  onTestFinished(tenant.serve());
  const [owner, editor] = [await memberOf(tenant, 'admin'), await memberOf(tenant, 'edit')];
  for (const resource of ['pipelines', 'roles', 'deployments'])
    await tenant.until(() => server.kubectl([owner, 'auth', 'can-i', 'create', resource]));

  const install = [owner, 'install', 'stagewatch', CHART];
  await expect(server.helm(install)).rejects.toThrow('at the cluster scope');
  await server.helm([...install, '--set=namespaced=true']);
  const { child, address } = await spawnOperator(
    await kubeconfigOf(tenant, 'stagewatch'),
    await installedSettings(server, tenant.namespace),
  );
  onTestFinished(() => void child.kill('SIGKILL'));

  const run = inlineRun('run', {}, { stack: { spark: { mode: 'kubernetes' } } });
  const apply = (user: string, object: object) =>
    server.kubectl([user, 'apply', '-f', '-'], JSON.stringify(object));
  await apply(editor, configMap('code', CODE));
  await expect(apply(editor, run)).rejects.toThrow('forbidden');
  await apply(owner, run);
  expect(await tenant.end('BenchmarkRun', 'run')).toMatchObject({ phase: 'Succeeded' });

  // In the kubelet's place, run the command of the test's pod, with loopback for the Service.
  const helmTest = server.helm([owner, 'test', 'stagewatch']);
  const pod = await tenant.pod('test');
  const [{ command, env }] = pod.spec.containers;
  const { port } = (await tenant.get('Service', 'stagewatch')).spec.ports[0];
  expect(env).toEqual([
    { name: 'OPERATOR', value: `http://stagewatch.${tenant.namespace}.svc:${port}` },
  ]);
  await expect(capture(command, { env: { OPERATOR: `${address}/wrong` } })).rejects.toThrow(
    'exit code 1',
  );
  expect(await capture(command, { env: { OPERATOR: address } })).toContain('/metrics 200');
  await tenant.setPodStatus(pod, { phase: 'Succeeded' });
  expect(await helmTest).toMatch(/Phase: +Succeeded/);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dump, load } from 'js-yaml';
import { expect, test } from 'vitest';
import { startStagewatch } from '../support/cli.ts';
import { useLab } from '../support/lab.ts';
import { folderWith, studyFolder } from '../support/study-folder.ts';

const lab = useLab({ controllers: ['resourcequota'] });

async function doctor(kubeconfig: string, ...args: string[]) {
  const { exitCode, stdout } = await startStagewatch(['-o', 'json', ...args], {
    KUBECONFIG: kubeconfig,
  }).ended;
  const { checks } = JSON.parse(stdout);
  return {
    exitCode,
    ...Object.fromEntries(checks.map(({ name, state, message }) => [name, `${state}: ${message}`])),
  };
}

test(
  'it names each obstacle, passes once they are gone, and says what a tenant may not see',
  { concurrent: false },
  async () => {
    const { server } = lab;
    const tenant = await lab.bareTenant();
    const args = ['-n', tenant.namespace, 'doctor', studyFolder()];
    await tenant.limitTo({ 'requests.memory': '2G' });
    expect(await doctor(server.kubeconfig, ...args)).toMatchObject({
      exitCode: 1,
      CRDs: 'ok: stagewatch.dev/v1alpha1',
      operator: expect.stringMatching(/^problem: default\/stagewatch, .* is not ready/),
      storage: expect.stringMatching(/^problem: there is no default StorageClass/),
      quota: expect.stringMatching(
        /^problem: small leaves 1\.86\d*Gi of requests.memory, and the study needs \d/,
      ),
    });

    const annotations = { 'storageclass.kubernetes.io/is-default-class': 'true' };
    await tenant.apply({
      apiVersion: 'storage.k8s.io/v1',
      kind: 'StorageClass',
      metadata: { name: 'disk', annotations },
      provisioner: 'none',
    });
    await tenant.kubectl('delete', 'quota', 'small');
    const ready = JSON.stringify({ status: { conditions: [{ type: 'Ready', status: 'True' }] } });
    const pod = await server.kubectl([
      'get',
      'pod',
      '-o=name',
      '-l=app.kubernetes.io/component=operator',
    ]);
    await server.kubectl(['patch', pod.trim(), '--subresource=status', '-p', ready]);
    await server.kubectl(['wait', '--for=jsonpath={.status.readyReplicas}=1', 'deploy/stagewatch']);
    expect(await doctor(server.kubeconfig, ...args)).toMatchObject({
      exitCode: 0,
      storage: 'ok: StorageClass disk',
    });

    await tenant.kubectl('create', 'serviceaccount', 'nobody');
    const token = (await tenant.kubectl('create', 'token', 'nobody')).trim();
    const config = load(readFileSync(server.kubeconfig, 'utf8'));
    const file = join(folderWith({}), 'kubeconfig');
    writeFileSync(file, dump({ ...config, users: [{ ...config.users[0], user: { token } }] }));
    expect(await doctor(file, ...args)).toMatchObject({
      exitCode: 1,
      operator: 'unknown: you have no right to look',
      rights: expect.stringMatching(/^problem: .* may not get pipelines.*create pods\/exec/),
    });
  },
);

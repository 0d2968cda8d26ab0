import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ApiServer } from '../../../scripts/cluster/loopback.ts';

export interface Installation {
  /** With the operator's own account, and so the chart's rights. */
  kubeconfig: string;
  settings: object;
}

/** Installs the chart for one namespace, and returns what its pod would be given. */
export async function installChart(
  server: ApiServer,
  namespace: string,
  folder: string,
): Promise<Installation> {
  const release = ['stagewatch', 'charts/stagewatch', '--set=namespaced=true'];
  await server.helm(['install', ...release, '--create-namespace', '-n', namespace]);
  const kubectl = (...args: string[]) => server.kubectl(['-n', namespace, ...args]);
  const token = (await kubectl('create', 'token', 'stagewatch', '--duration=24h')).trim();
  const variable =
    '{.spec.template.spec.containers[0].env[?(@.name=="STAGEWATCH_SETTINGS")].value}';
  const settings = await kubectl('get', 'deploy/stagewatch', `--output=jsonpath=${variable}`);

  const admin = JSON.parse(await readFile(server.kubeconfig, 'utf8')) as { users: object[] };
  const users = admin.users.map((user) => ({ ...user, user: { token } }));
  const kubeconfig = join(folder, `${namespace}.kubeconfig`);
  await writeFile(kubeconfig, JSON.stringify({ ...admin, users }), { mode: 0o600 });
  return { kubeconfig, settings: JSON.parse(settings) as object };
}

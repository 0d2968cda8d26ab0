import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { get } from 'node:https';
import { join } from 'node:path';
import type { Services } from '../lib/services.ts';

export const serviceNetwork = '10.96.0.0/16';

const ownerOnly = { mode: 0o600 };

export interface ApiServerOptions {
  /** Holds etcd and kube-apiserver. */
  programs: string;
  /** Receives the data, the keys and the kubeconfig. */
  folder: string;
  address: string;
  ports: { api: number; etcd: number; etcdPeer: number };
  extraFlags: string[];
}

/** The files that an API server keeps in its folder. */
export function apiServerFiles(folder: string) {
  return {
    kubeconfig: join(folder, 'admin.kubeconfig'),
    /** Written by the server itself: its certificate and the authority that signed it. */
    certificates: join(folder, 'apiserver.crt'),
    serviceAccountKey: join(folder, 'service-accounts.key'),
    tokens: join(folder, 'tokens.csv'),
  };
}

/** Starts etcd and kube-apiserver, with RBAC and service-account tokens, and waits for them. */
export async function runApiServer(services: Services, options: ApiServerOptions): Promise<void> {
  const { programs, folder, address, ports } = options;
  const files = apiServerFiles(folder);
  const server = `https://${address}:${String(ports.api)}`;
  const etcd = `http://127.0.0.1:${String(ports.etcd)}`;
  const token = await writeCredentials(folder);

  services.start([
    join(programs, 'etcd'),
    `--data-dir=${join(folder, 'etcd')}`,
    `--listen-client-urls=${etcd}`,
    `--advertise-client-urls=${etcd}`,
    `--listen-peer-urls=http://127.0.0.1:${String(ports.etcdPeer)}`,
    // The data never outlives the process.
    '--unsafe-no-fsync',
  ]);
  services.start([
    join(programs, 'kube-apiserver'),
    `--etcd-servers=${etcd}`,
    // The cache needs progress notifications, which this etcd is too old to send reliably.
    '--watch-cache=false',
    `--bind-address=${address}`,
    `--advertise-address=${address}`,
    `--secure-port=${String(ports.api)}`,
    `--cert-dir=${folder}`,
    `--token-auth-file=${files.tokens}`,
    '--authorization-mode=RBAC',
    `--service-cluster-ip-range=${serviceNetwork}`,
    '--service-account-issuer=https://kubernetes.default.svc',
    `--service-account-key-file=${files.serviceAccountKey}`,
    `--service-account-signing-key-file=${files.serviceAccountKey}`,
    '--enable-priority-and-fairness=false',
    '--profiling=false',
    ...options.extraFlags,
  ]);
  for (const path of ['/readyz', '/api/v1/namespaces/default']) {
    await services.waitFor('the API server', () =>
      answers(server + path, token, files.certificates),
    );
  }
  await writeKubeconfig(folder, server, token);
}

/** Returns the administrator's token. */
async function writeCredentials(folder: string): Promise<string> {
  const files = apiServerFiles(folder);
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const key = privateKey.export({ type: 'sec1', format: 'pem' });
  await writeFile(files.tokens, `${token},admin,admin,system:masters\n`, ownerOnly);
  await writeFile(files.serviceAccountKey, key, ownerOnly);
  return token;
}

async function writeKubeconfig(folder: string, server: string, token: string): Promise<void> {
  const files = apiServerFiles(folder);
  const authority = await readFile(files.certificates, 'base64');
  const name = 'stagewatch';
  const kubeconfig = {
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{ name, cluster: { server, 'certificate-authority-data': authority } }],
    users: [{ name, user: { token } }],
    contexts: [{ name, context: { cluster: name, user: name, namespace: 'default' } }],
    'current-context': name,
  };
  await writeFile(files.kubeconfig, JSON.stringify(kubeconfig, null, 2), ownerOnly);
}

async function answers(url: string, token: string, certificates: string): Promise<boolean> {
  const ca = await readFile(certificates).catch(() => undefined);
  if (!ca) return false;
  const headers = { authorization: `Bearer ${token}` };
  return new Promise((resolve) => {
    get(url, { ca, headers, agent: false, signal: AbortSignal.timeout(5000) }, (response) => {
      resolve(response.resume().statusCode === 200);
    }).on('error', () => {
      resolve(false);
    });
  });
}

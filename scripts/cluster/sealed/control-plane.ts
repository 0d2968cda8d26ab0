import { join } from 'node:path';
import { capture } from '../../../operator/src/toolchain/run.ts';
import type { Services } from '../../lib/services.ts';
import { apiServerFiles, runApiServer } from '../api-server.ts';
import { inside, nodeAddress } from './layout.ts';

const files = apiServerFiles(inside.state);
const kubeletClientKey = join(inside.state, 'kubelet-client.key');

export const kubeconfig = files.kubeconfig;
/** What the API server shows to the kubelet for `exec` and `logs`. It is its own authority. */
export const kubeletClientCertificate = join(inside.state, 'kubelet-client.crt');
/** The default is a folder on the machine, which would be created. */
export const volumePlugins = join(inside.state, 'volume-plugins');

export async function startControlPlane(services: Services): Promise<void> {
  await capture([
    'openssl',
    'req',
    ...['-x509', '-nodes', '-days', '3650', '-subj', '/O=system:masters/CN=kube-apiserver'],
    ...['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256'],
    ...['-keyout', kubeletClientKey, '-out', kubeletClientCertificate],
  ]);
  await runApiServer(services, {
    programs: inside.servers,
    folder: inside.state,
    address: nodeAddress,
    ports: { api: 6443, etcd: 2379, etcdPeer: 2380 },
    extraFlags: [
      `--kubelet-client-certificate=${kubeletClientCertificate}`,
      `--kubelet-client-key=${kubeletClientKey}`,
      '--kubelet-preferred-address-types=InternalIP',
    ],
  });

  // There is one of each and nothing scrapes them, so they need neither a lease nor a port.
  const alone = [`--kubeconfig=${kubeconfig}`, '--leader-elect=false', '--secure-port=0'];
  services.start([join(inside.servers, 'kube-scheduler'), ...alone]);
  services.start([
    join(inside.servers, 'kube-controller-manager'),
    ...alone,
    `--root-ca-file=${files.certificates}`,
    `--service-account-private-key-file=${files.serviceAccountKey}`,
    `--flex-volume-plugin-dir=${volumePlugins}`,
    // A busy machine may miss heartbeats, and there is no other node to move pods to.
    '--node-monitor-grace-period=10m',
  ]);
}

import { join } from 'node:path';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';

// conda-forge builds only some versions for Macs and Arm, so there the newest that fits serves.
const isPinned = process.platform === 'linux' && process.arch === 'x64';
// Later kubelets refuse to start on cgroup v1.
const version = isPinned ? '=1.34.3' : '>=1.29,<1.35';
const etcd = isPinned ? '=3.4.16' : '>=3.4';

/** The folder that holds kubectl and helm. */
export async function kubernetesClients(): Promise<string> {
  const packages = [`kubernetes-client${version}`, 'kubernetes-helm=4.2.0'];
  return join(await condaEnvironment('kubernetes-clients', packages), 'bin');
}

/** The folder that holds etcd, the control plane, the kubelet and kube-proxy. */
export async function kubernetesServers(): Promise<string> {
  const packages = [`kubernetes-server${version}`, `etcd${etcd}`];
  return join(await condaEnvironment('kubernetes-servers', packages), 'bin');
}

/** The folder that holds CoreDNS. */
export async function clusterDns(): Promise<string> {
  return join(await condaEnvironment('coredns', ['coredns=1.8.4']), 'bin');
}

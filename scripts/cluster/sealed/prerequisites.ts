import { ScriptError } from '../../../operator/src/toolchain/messages.js';
import { debianStandIn, pauseStandIn } from '../../images/stand-ins.ts';
import { clusterDns, kubernetesClients, kubernetesServers } from '../../tools/kubernetes.ts';
import { requireSystemPrograms } from '../../tools/system.ts';
import { cniPrograms, layoutOf, type NodePlan } from './layout.ts';

/** Fetches all that a node is made of, and says where it is. */
export async function prepareNode(home: string): Promise<NodePlan> {
  if (process.platform !== 'linux' || process.getuid?.() !== 0) {
    throw new ScriptError(
      'No Docker engine answers, and a cluster without one needs root on Linux. ' +
        'Install and start Docker, and install kind; or run this as root.',
    );
  }
  // First, so that a lack of micromamba shows before anything is installed on the machine.
  await kubernetesClients();
  await requireSystemPrograms({
    buildah: 'buildah',
    containerd: 'containerd',
    runc: 'runc',
    [`${cniPrograms}/ptp`]: 'containernetworking-plugins',
    ip: 'iproute2',
    iptables: 'iptables',
    openssl: 'openssl',
    tini: 'tini',
    nsenter: 'util-linux',
    setpriv: 'util-linux',
    unshare: 'util-linux',
  });
  const { state, store, logs } = layoutOf(home);
  const pauseImage = await pauseStandIn();
  // The images will need Debian, which can be unpacked while Kubernetes downloads.
  const [programs] = await Promise.all([kubernetesPrograms(), debianStandIn()]);
  return { home, folders: { state, store, logs, ...programs }, pauseImage };
}

async function kubernetesPrograms() {
  return {
    servers: await kubernetesServers(),
    clients: await kubernetesClients(),
    dns: await clusterDns(),
  };
}

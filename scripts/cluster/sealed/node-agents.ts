import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Services } from '../../lib/services.ts';
import { kubeconfig, kubeletClientCertificate, volumePlugins } from './control-plane.ts';
import { containerdSocket, inside, nodeAddress, podNetwork } from './layout.ts';

const kubeletConfig = {
  apiVersion: 'kubelet.config.k8s.io/v1beta1',
  kind: 'KubeletConfiguration',
  authentication: { x509: { clientCAFile: kubeletClientCertificate } },
  containerRuntimeEndpoint: `unix://${containerdSocket}`,
  cgroupDriver: 'cgroupfs',
  clusterDNS: [nodeAddress],
  clusterDomain: 'cluster.local',
  resolvConf: '',
  volumePluginDir: volumePlugins,
  failSwapOn: false,
  oomScoreAdj: 0,
  // The disk is the machine's, and no registry could bring a collected image back.
  imageGCHighThresholdPercent: 100,
  evictionHard: { 'nodefs.available': '0%', 'imagefs.available': '0%' },
};

const corefile = `cluster.local in-addr.arpa {
  bind ${nodeAddress}
  kubernetes {
    kubeconfig ${kubeconfig} stagewatch
    pods insecure
  }
}
. {
  bind ${nodeAddress}
  template ANY ANY {
    rcode NXDOMAIN
  }
}
`;

/** Starts the kubelet, kube-proxy and the cluster's DNS server. */
export async function startNodeAgents(services: Services): Promise<void> {
  const kubeletFile = join(inside.state, 'kubelet.json');
  const dnsFile = join(inside.state, 'Corefile');
  await writeFile(kubeletFile, JSON.stringify(kubeletConfig));
  await writeFile(dnsFile, corefile);
  await services.waitFor('containerd', () => Promise.resolve(existsSync(containerdSocket)));

  services.start([
    join(inside.servers, 'kubelet'),
    `--config=${kubeletFile}`,
    `--kubeconfig=${kubeconfig}`,
    `--node-ip=${nodeAddress}`,
    // Nothing reads container statistics, and gathering them takes CPU from the benchmarks.
    '--housekeeping-interval=50s',
  ]);
  services.start([
    join(inside.servers, 'kube-proxy'),
    `--kubeconfig=${kubeconfig}`,
    `--cluster-cidr=${podNetwork}`,
    // Zero leaves each setting alone; the size of the connection table is the whole machine's.
    '--conntrack-max-per-core=0',
    '--conntrack-tcp-timeout-established=0',
    '--conntrack-tcp-timeout-close-wait=0',
    '--oom-score-adj=0',
  ]);
  services.start([join(inside.dns, 'coredns'), '-conf', dnsFile]);
}

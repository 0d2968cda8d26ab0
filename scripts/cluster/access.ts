import { dirname, join } from 'node:path';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { interruption } from '../../operator/src/toolchain/interruption.ts';
import { checkout, pathWith } from '../../operator/src/toolchain/paths.js';
import type { Command } from '../../operator/src/toolchain/run.ts';
import { kubernetesClients } from '../tools/kubernetes.ts';
import type { Cluster } from './cluster.ts';

/** Variables that aim kubectl, helm and stagewatch at the cluster, and at no other. */
export async function clusterEnvironment(cluster: Cluster): Promise<NodeJS.ProcessEnv> {
  // Helm prefers these to what the kubeconfig says.
  const overrides = Object.keys(process.env).filter((name) => /^HELM_(KUBE|NAMESPACE)/.test(name));
  return {
    ...Object.fromEntries(overrides.map((name) => [name, undefined])),
    PATH: pathWith(join(checkout, 'scripts/bin'), await kubernetesClients()),
    KUBECONFIG: cluster.kubeconfig,
    KUBECACHEDIR: join(dirname(cluster.kubeconfig), 'kubectl'),
    // The cluster is on this machine, where no proxy would find it.
    HTTPS_PROXY: undefined,
    https_proxy: undefined,
  };
}

/** Runs a command against the cluster, on this process's streams, and returns its exit code. */
export async function execIn(cluster: Cluster, command: Command): Promise<number> {
  const [program, ...args] = cluster.within(command);
  const env = { ...process.env, ...(await clusterEnvironment(cluster)) };
  interruption.throwIfAborted();
  return handOver(program, args, { env });
}

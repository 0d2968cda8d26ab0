import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathWith } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { freePort } from '../lib/free-port.ts';
import { Services } from '../lib/services.ts';
import { kubernetesClients, kubernetesServers } from '../tools/kubernetes.ts';
import { apiServerFiles, runApiServer } from './api-server.ts';

const CONTROLLERS = ['job', 'deployment', 'replicaset', 'statefulset', 'garbagecollector'];

export interface ApiServer {
  /** The path of an administrator's kubeconfig. */
  kubeconfig: string;
  /** Runs kubectl and returns its stdout. Rejects with its stderr. */
  kubectl(args: string[], stdin?: string): Promise<string>;
  helm(args: string[]): Promise<string>;
  /** Starts Kubernetes' controllers of workloads and garbage, and any others that are named. */
  startControllers(others?: string[]): void;
  stop(): Promise<void>;
}

/**
 * Starts a real etcd and kube-apiserver on loopback, and puts kubectl and helm on PATH.
 * No controller runs yet: nothing makes pods, collects garbage or finishes deleting a namespace.
 */
export async function startApiServer(flags: string[] = []): Promise<ApiServer> {
  process.env.PATH = pathWith(await kubernetesClients());
  const programs = await kubernetesServers();
  const folder = await mkdtemp(join(tmpdir(), 'stagewatch-api-server-'));
  const services = new Services(folder);

  const killOnExit = () => void services.kill();
  process.once('exit', killOnExit);
  const stop = async () => {
    process.off('exit', killOnExit);
    await services.kill();
    await rm(folder, { recursive: true, force: true });
  };

  try {
    const [api, etcd, etcdPeer] = await Promise.all([freePort(), freePort(), freePort()]);
    await runApiServer(services, {
      programs,
      folder,
      address: '127.0.0.1',
      ports: { api, etcd, etcdPeer },
      extraFlags: [
        // An Endpoints object may not hold a loopback address.
        '--endpoint-reconciler-type=none',
        // It admits no pod until a controller has made the namespace's default account.
        '--disable-admission-plugins=ServiceAccount',
        ...flags,
      ],
    });
  } catch (error) {
    await stop();
    throw error;
  }

  const { kubeconfig } = apiServerFiles(folder);
  const env = { KUBECONFIG: kubeconfig, KUBECACHEDIR: join(folder, 'kubectl') };
  return {
    kubeconfig,
    kubectl: (args, stdin) => capture(['kubectl', ...args], { env, stdin }),
    helm: (args) => capture(['helm', ...args], { env }),
    startControllers(others = []) {
      services.start([
        join(programs, 'kube-controller-manager'),
        `--kubeconfig=${kubeconfig}`,
        `--controllers=${[...CONTROLLERS, ...others].join()}`,
        '--leader-elect=false',
        '--secure-port=0',
        '--kube-api-qps=500',
        '--kube-api-burst=500',
      ]);
    },
    stop,
  };
}

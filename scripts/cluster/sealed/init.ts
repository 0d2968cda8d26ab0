// The first program in a node's namespaces. When it exits, the kernel kills everything else in
// them. It tells the keeper that the node is ready by writing to stdout.
import { join } from 'node:path';
import { reportFailure } from '../../../operator/src/toolchain/messages.js';
import { capture, succeeds } from '../../../operator/src/toolchain/run.ts';
import { Services } from '../../lib/services.ts';
import { startContainerd } from './containerd.ts';
import { kubeconfig, startControlPlane } from './control-plane.ts';
import { inside, nodeName, type NodePlan } from './layout.ts';
import { startNodeAgents } from './node-agents.ts';
import { sealMounts, sealNetwork } from './seal.ts';
import { storageClass } from './volume-plan.ts';
import { provisionVolumes } from './volume-provisioner.ts';

const plan = JSON.parse(process.argv[2] ?? '') as NodePlan;

process.stdin.resume().on('close', () => process.exit(1));

try {
  await sealMounts(plan.folders);
  await sealNetwork();
  process.env.PATH = `${inside.clients}:${process.env.PATH ?? ''}`;
  process.env.KUBECONFIG = kubeconfig;
  process.env.KUBECACHEDIR = join(inside.state, 'kubectl');

  const services = new Services(inside.logs);
  await startContainerd(services, plan.pauseImage);
  await startControlPlane(services);
  await startNodeAgents(services);
  await capture(['kubectl', 'create', '--filename=-'], { stdin: JSON.stringify(storageClass) });
  await services.waitFor('the node to take pods', takesPods);

  process.stdout.write('ready\n');
  await Promise.race([services.failure(), provisionVolumes()]);
} catch (error) {
  reportFailure(error);
}
process.exit(1);

async function takesPods(): Promise<boolean> {
  const readiness = '{.status.conditions[?(@.type=="Ready")].status}{.spec.taints}';
  const node = await capture([
    'kubectl',
    'get',
    `node/${nodeName}`,
    '--ignore-not-found',
    `--output=jsonpath=${readiness}`,
  ]);
  return node === 'True' && succeeds(['kubectl', 'get', 'serviceaccount/default']);
}

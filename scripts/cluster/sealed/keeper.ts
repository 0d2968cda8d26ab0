// Runs one node, from outside its namespaces, and dismantles it however it ends.
//
// Standard input is a leash. If it closes before the word "keep" has come, the process that
// started the node has died, and the node follows it. The node's init is on a leash of the same
// kind, so that it does not outlive a keeper that is killed.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { digest } from '../../../operator/src/toolchain/cached.js';
import { interruption, main } from '../../../operator/src/toolchain/interruption.ts';
import { createGroup, groupFolders } from './cgroups.ts';
import type { NodePlan } from './layout.ts';
import { identify } from './processes.ts';
import { dismantle, writeRecord } from './record.ts';

const planJson = process.argv[2] ?? '';
const { home, folders } = JSON.parse(planJson) as NodePlan;

await main(async () => {
  const keeper = identify(process.pid);
  if (!keeper) throw new Error('/proc does not show this process');
  const cgroups = groupFolders(`stagewatch-${digest([home])}`);
  writeRecord(home, { keeper, cgroups });

  try {
    mkdirSync(folders.state, { mode: 0o700 });
    const node = startNode(cgroups);
    const stop = () => stopNode(node);
    interruption.addEventListener('abort', stop);
    text(process.stdin).then((word) => {
      if (word !== 'keep') stop();
    }, stop);
    node.stdout?.once('data', () => {
      writeRecord(home, { keeper, cgroups, entrance: node.pid });
    });
    await once(node, 'close');
    writeRecord(home, { keeper, cgroups });
  } finally {
    await dismantle(home);
    process.stdin.destroy();
  }
});

/** An init that exits by itself is reaped by its parents; killing those would orphan it. */
function stopNode(node: ChildProcess): void {
  node.stdin?.destroy();
  setTimeout(() => node.kill('SIGKILL'), 20_000).unref();
}

function startNode(cgroups: string[]): ChildProcess {
  // The node sees its group as the root. With v2 that may hold no process, so they go in a leaf.
  const leaves = cgroups.map((group) => join(group, 'system'));
  for (const group of [...cgroups, ...leaves]) createGroup(group);

  const joinCgroups = join(import.meta.dirname, 'join-cgroups.sh');
  const namespaces = ['--net', '--mount', '--pid', '--uts', '--ipc'];
  const chain = [
    [joinCgroups, ...cgroups, '--'],
    ['unshare', '--cgroup'],
    // The mounts are still the machine's, so these paths still lead to the same groups.
    ['sh', joinCgroups, ...leaves, '--'],
    ['unshare', ...namespaces, '--propagation=private', '--mount-proc', '--kill-child'],
    // containerd's shims are orphans, which Node as process 1 would never reap.
    ['tini', '--'],
    [process.execPath, join(import.meta.dirname, 'init.ts'), planJson],
  ];
  return spawn('sh', chain.flat(), { stdio: ['pipe', 'pipe', 'inherit'] });
}

// Shapes a node's fresh namespaces so that Kubernetes changes nothing on the machine.
import { existsSync } from 'node:fs';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../../../operator/src/toolchain/run.ts';
import { serviceNetwork } from '../api-server.ts';
import { isName } from './cgroup-layout.ts';
import { ownHierarchies } from './cgroups.ts';
import { type Folders, inside, nodeAddress, nodeName } from './layout.ts';

const cgroupRoot = '/sys/fs/cgroup';

/** Settings of the whole machine that the kubelet changes unless they have these values. */
const kubeletSysctls = {
  'vm/overcommit_memory': '1',
  'vm/panic_on_oom': '0',
  'kernel/panic': '10',
  'kernel/panic_on_oops': '1',
  'kernel/keys/root_maxkeys': '1000000',
  'kernel/keys/root_maxbytes': '25000000',
};

export async function sealMounts(folders: Folders): Promise<void> {
  await mountOwnCgroups();
  await mountOwnRunFolder(folders);
  // The kubelet and the network plug-ins have paths under these that cannot be configured.
  for (const path of ['/var/lib', '/var/log']) await bind(join(inside.state, path), path);
  await maskSysctls();
  // The kubelet's volume mounts have to propagate to containerd's.
  await run(['mount', '--make-rshared', '/']);
}

/** With no default route, a connection to the outside fails at once instead of timing out. */
export async function sealNetwork(): Promise<void> {
  const commands = [
    'link set lo up',
    'link add node type bridge',
    `address add ${nodeAddress}/32 dev node`,
    'link set node up',
    `route add ${serviceNetwork} dev node`,
  ];
  await run(['ip', '-batch', '-'], { stdin: commands.join('\n') });
  // Both of these belong to the namespaces.
  await writeFile('/proc/sys/net/ipv4/ip_forward', '1');
  await writeFile('/proc/sys/kernel/hostname', nodeName);
}

/** Mounted anew, /sys shows the node's own network devices, and its own group as the root. */
async function mountOwnCgroups(): Promise<void> {
  const v1 = ownHierarchies().filter(({ controllers }) => controllers.length > 0);
  await run(['umount', '--recursive', cgroupRoot]);
  await mount('sysfs', '/sys');

  if (v1.length === 0) {
    await mount('cgroup2', cgroupRoot);
    const available = await readFile(join(cgroupRoot, 'cgroup.controllers'), 'utf8');
    await writeFile(join(cgroupRoot, 'cgroup.subtree_control'), available.replace(/\w+/g, '+$&'));
    return;
  }
  await mount('tmpfs', cgroupRoot);
  for (const { controllers } of v1) {
    const options = controllers.every(isName) ? ['none', ...controllers] : controllers;
    const folder = controllers.join(',').replace('name=', '');
    await mount('cgroup', join(cgroupRoot, folder), `--options=${options.join(',')}`);
    for (const alias of controllers.length > 1 ? controllers : []) {
      await symlink(folder, join(cgroupRoot, alias));
    }
  }
}

/**
 * Gives the node's folders fixed paths: short enough for sockets, and still there when the cache
 * is under a folder that the node hides. So the new /run is filled before it covers the old.
 */
async function mountOwnRunFolder(folders: Folders): Promise<void> {
  const staging = join(folders.state, 'staging');
  await mount('tmpfs', join(staging, 'run'), '--options=mode=755');
  for (const name of Object.keys(inside) as (keyof Folders)[]) {
    await bind(folders[name], join(staging, inside[name]));
  }
  await run(['mount', '--no-mtab', '--move', join(staging, 'run'), '/run']);
}

/** Covers each setting with a plain file, so that the kubelet finds what it wants. */
async function maskSysctls(): Promise<void> {
  for (const [name, value] of Object.entries(kubeletSysctls)) {
    const setting = join('/proc/sys', name);
    if (!existsSync(setting)) continue;
    const mask = join(inside.state, name.replaceAll('/', '.'));
    await writeFile(mask, `${value}\n`);
    await run(['mount', '--no-mtab', '--bind', mask, setting]);
  }
}

async function mount(type: string, target: string, ...flags: string[]): Promise<void> {
  await mkdir(target, { recursive: true });
  await run(['mount', '--no-mtab', `--types=${type}`, ...flags, type, target]);
}

async function bind(source: string, target: string): Promise<void> {
  for (const folder of [source, target]) await mkdir(folder, { recursive: true });
  await run(['mount', '--no-mtab', '--bind', source, target]);
}

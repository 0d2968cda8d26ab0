import { dirname, join, relative } from 'node:path';
import { ScriptError } from '../../../operator/src/toolchain/messages.js';

export interface Hierarchy {
  /** Empty for cgroup v2, which has one hierarchy for them all. */
  controllers: string[];
  mountPoint: string;
  /** The folder of the group that this process is in. */
  ownGroup: string;
}

/**
 * The hierarchies of cgroup v1 if they hold any controller, or else that of v2. A named one such as
 * name=systemd holds none, but without it containerd cannot report a container as OOMKilled.
 * @param membership the text of /proc/self/cgroup
 * @param mountInfo the text of /proc/self/mountinfo
 */
export function hierarchiesOf(membership: string, mountInfo: string): Hierarchy[] {
  const mounts = mountInfo.trim().split('\n').map(parseMount);
  const all = membership
    .trim()
    .split('\n')
    .flatMap((line) => {
      const [, list = '', ...path] = line.split(':');
      const controllers = list.split(',').filter(Boolean);
      const mount = mounts.findLast(
        ({ type, options }) =>
          type === (list ? 'cgroup' : 'cgroup2') && controllers.every((c) => options.includes(c)),
      );
      if (!mount) return [];
      // In a container, what is mounted may be only a branch of the hierarchy.
      const ownGroup = join(mount.point, relative(mount.root, path.join(':')));
      return [{ controllers, mountPoint: mount.point, ownGroup }];
    });
  const v1 = all.filter(({ controllers }) => controllers.length > 0);
  const isV1 = v1.some(({ controllers }) => !controllers.every(isName));
  return isV1 ? v1 : all.filter((hierarchy) => !v1.includes(hierarchy));
}

/**
 * The group under which a node's own is made. With v1 that is the caller's, whose limits then
 * apply. With v2 a group that holds processes cannot pass controllers down, so it is the nearest
 * group above that does.
 * @param delegated reads a group's cgroup.subtree_control
 */
export function parentGroup(hierarchy: Hierarchy, delegated: (group: string) => string): string {
  if (hierarchy.controllers.length > 0) return hierarchy.ownGroup;
  const needed = ['cpu', 'memory', 'pids'];
  for (let group = hierarchy.ownGroup; group.startsWith(hierarchy.mountPoint);) {
    const available = delegated(group).trim().split(' ');
    if (needed.every((controller) => available.includes(controller))) return group;
    group = dirname(group);
  }
  throw new ScriptError(
    `No cgroup at or above ${hierarchy.ownGroup} has ${needed.join(', ')} in its ` +
      'cgroup.subtree_control. Enable them there, or start a Docker engine.',
  );
}

export function isName(controller: string): boolean {
  return controller.startsWith('name=');
}

function parseMount(line: string) {
  const [mount = '', fileSystem = ''] = line.split(' - ');
  const [, , , root = '/', point = ''] = mount.split(' ');
  const [type, , options = ''] = fileSystem.split(' ');
  return { root, point, type, options: options.split(',') };
}

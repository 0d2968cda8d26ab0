import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { waitFor } from '../../../operator/src/toolchain/wait.ts';
import { hierarchiesOf, type Hierarchy, parentGroup } from './cgroup-layout.ts';
import { signalIfRunning } from './processes.ts';

export function ownHierarchies(): Hierarchy[] {
  return hierarchiesOf(read('/proc/self/cgroup'), read('/proc/self/mountinfo'));
}

/** The folders that a group of this name would have, one for each hierarchy. */
export function groupFolders(name: string): string[] {
  const delegated = (group: string) => read(join(group, 'cgroup.subtree_control'));
  return ownHierarchies().map((hierarchy) => join(parentGroup(hierarchy, delegated), name));
}

export function createGroup(group: string): void {
  mkdirSync(group, { recursive: true });
  // A v1 cpuset starts out empty, and takes no process until it is filled.
  if (!existsSync(join(group, 'cpuset.cpu_exclusive'))) return;
  for (const file of ['cpuset.cpus', 'cpuset.mems']) {
    writeFileSync(join(group, file), read(join(dirname(group), file)));
  }
}

/** Kills every process in these groups and those below, and removes them. */
export function destroyGroups(groups: readonly string[]): Promise<void> {
  return waitFor("the node's processes to end", 60, () => {
    for (const group of groups) ignoringRaces(destroy, group);
    return !groups.some((group) => existsSync(group));
  });
}

function destroy(group: string): void {
  // runc freezes a container while it updates it, and with v1 a frozen process cannot die.
  const freezer = join(group, 'freezer.state');
  if (existsSync(freezer)) writeFileSync(freezer, 'THAWED');

  // A process outside this PID namespace is listed as 0, which kill() reads as "my own group".
  const pids = read(join(group, 'cgroup.procs')).split('\n').map(Number);
  for (const pid of pids) if (pid > 0) signalIfRunning(pid, 'SIGKILL');

  for (const entry of readdirSync(group, { withFileTypes: true })) {
    if (entry.isDirectory()) ignoringRaces(destroy, join(group, entry.name));
  }
  rmdirSync(group);
}

/** A group may be gone already, or still hold a process that is dying. */
function ignoringRaces(action: (group: string) => void, group: string): void {
  try {
    action(group);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['ENOENT', 'ENODEV', 'EBUSY'].includes(code)) throw error;
  }
}

function read(path: string): string {
  return readFileSync(path, 'utf8');
}

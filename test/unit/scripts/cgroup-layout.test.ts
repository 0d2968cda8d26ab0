import { describe, expect, test } from 'vitest';
import { hierarchiesOf, parentGroup } from '../../../scripts/cluster/sealed/cgroup-layout.ts';

const mount = (root: string, point: string, type: string, options: string) =>
  `30 20 0:25 ${root} ${point} rw,nosuid shared:9 - ${type} ${type} rw,${options}`;

describe('cgroup v1', () => {
  const mountInfo = [
    mount('/', '/sys/fs/cgroup/cpu,cpuacct', 'cgroup', 'cpu,cpuacct'),
    mount('/docker/abc', '/sys/fs/cgroup/memory', 'cgroup', 'memory'),
    mount('/', '/sys/fs/cgroup/unified', 'cgroup2', 'nsdelegate'),
  ].join('\n');
  const membership = '5:rdma:/\n4:memory:/docker/abc/job\n3:cpu,cpuacct:/user.slice\n0::/\n';

  test("nests under the caller's own group in each mounted hierarchy", () => {
    const parents = hierarchiesOf(membership, mountInfo).map((it) => parentGroup(it, () => ''));
    expect(parents).toEqual(['/sys/fs/cgroup/memory/job', '/sys/fs/cgroup/cpu,cpuacct/user.slice']);
  });
});

describe('cgroup v2', () => {
  const mountInfo = [
    mount('/', '/sys/fs/cgroup', 'cgroup2', 'nsdelegate'),
    mount('/', '/run/legacy', 'cgroup', 'name=systemd'),
  ].join('\n');
  const hierarchies = hierarchiesOf('1:name=systemd:/\n0::/user.slice/u/a.scope\n', mountInfo);

  test('is not mistaken for v1 because of a hierarchy with no controller', () => {
    expect(hierarchies.map((it) => it.ownGroup)).toEqual(['/sys/fs/cgroup/user.slice/u/a.scope']);
  });

  test('nests under the nearest group that passes the controllers down', () => {
    const delegated: Record<string, string> = {
      '/sys/fs/cgroup': 'cpuset cpu io memory pids\n',
      '/sys/fs/cgroup/user.slice': 'cpu memory pids\n',
      '/sys/fs/cgroup/user.slice/u': 'memory pids\n',
    };
    const parent = parentGroup(hierarchies[0]!, (group) => delegated[group] ?? '\n');
    expect(parent).toBe('/sys/fs/cgroup/user.slice');
  });

  test('says what is missing when no group does', () => {
    expect(() => parentGroup(hierarchies[0]!, () => 'memory')).toThrow(/cpu, memory, pids/);
  });
});

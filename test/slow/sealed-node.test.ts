// Each test starts a second node, with a home of its own, beside the one that the suite runs on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, test } from 'vitest';
import { cache } from '../../operator/src/toolchain/paths.js';
import { clusterEnvironment } from '../../scripts/cluster/access.ts';
import { layoutOf } from '../../scripts/cluster/sealed/layout.ts';
import { identify, isAlive } from '../../scripts/cluster/sealed/processes.ts';
import { readRecord } from '../../scripts/cluster/sealed/record.ts';
import { SealedNode } from '../../scripts/cluster/sealed/sealed-node.ts';
import { pauseStandIn } from '../../scripts/images/stand-ins.ts';
import { capture } from '../../operator/src/toolchain/run.ts';

const home = mkdtempSync(join(tmpdir(), 'stagewatch-node-'));
const node = new SealedNode(home);
const soon = { timeout: 60_000, interval: 250 };

beforeEach(({ skip }) => {
  const isPossible = process.getuid?.() === 0 && readRecord(join(cache, 'sealed-node'));
  skip(!isPossible, 'needs root, on a machine whose cluster is a sealed node');
});
afterEach(() => node.stop());
afterAll(() => rmSync(home, { recursive: true, force: true }));

describe('a sealed node', () => {
  test('lends and wipes volumes, and leaves nothing behind when stopped', async () => {
    const before = machineSettings();
    await once(await startNode('keep'), 'close');
    expect(await node.isUp()).toBe(true);

    await kubectl(['create', '-f', '-'], await podsWithVolumes('kept', 'deleted'));
    await kubectl(['wait', '--for=condition=Ready', 'pods', '--all', '--timeout=2m']);
    await kubectl(['exec', 'deleted', '--', '/bin/busybox', 'touch', '/data/written']);
    const volumes = join(layoutOf(home).state, 'volumes');
    expect(globSync('*/written', { cwd: volumes })).toHaveLength(1);

    await kubectl(['delete', 'pod/deleted', 'pvc/deleted']);
    await expect.poll(() => readdirSync(volumes), soon).toHaveLength(1);
    expect(globSync('*/written', { cwd: volumes })).toEqual([]);
    expect(machineSettings()).toEqual(before);

    const leftovers = watchForLeftovers();
    await node.stop();
    expect(leftovers()).toEqual([]);
  });

  test('is gone by the time its owner exits after Ctrl-C', async () => {
    const owner = await startNode('hold');
    const leftovers = watchForLeftovers();
    owner.kill('SIGINT');
    await once(owner, 'close');
    expect(leftovers()).toEqual([]);
  });

  test('follows an owner that is killed', async () => {
    const owner = await startNode('hold');
    const leftovers = watchForLeftovers();
    owner.kill('SIGKILL');
    await expect.poll(leftovers, soon).toEqual([]);
  });

  test('dies with a keeper that is killed, and the next command clears the rest', async () => {
    await once(await startNode('keep'), 'close');
    const leftovers = watchForLeftovers();
    process.kill(readRecord(home)!.keeper.pid, 'SIGKILL');
    await expect.poll(() => leftovers().filter((it) => /^process/.test(it)), soon).toEqual([]);

    expect(await node.isUp()).toBe(false);
    expect(leftovers()).toEqual([]);
  });
});

async function startNode(manner: 'keep' | 'hold') {
  const script = join(import.meta.dirname, '../support/hold-sealed-node.ts');
  const owner = spawn(process.execPath, [script, home, manner], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const [said] = await Promise.race([once(owner.stdout, 'data'), once(owner.stdout, 'end')]);
  expect(String(said)).toBe('up\n');
  return owner;
}

/** Notes all that the running node consists of. The result lists what still exists of it. */
function watchForLeftovers(): () => string[] {
  const { keeper, cgroups } = readRecord(home)!;
  const members = globSync(`${cgroups[0]}/**/cgroup.procs`)
    .flatMap((file) => readFileSync(file, 'utf8').split('\n').filter(Boolean))
    .flatMap((pid) => identify(Number(pid)) ?? []);
  // etcd, containerd, CoreDNS and five of Kubernetes' own.
  expect(members.length).toBeGreaterThanOrEqual(8);

  const { state, record } = layoutOf(home);
  return () => [
    ...[keeper, ...members].filter(isAlive).map(({ pid }) => `process ${pid}`),
    ...[...cgroups, state, record].filter((path) => existsSync(path)),
    ...mounts().filter((mount) => mount.includes(home)),
  ];
}

function machineSettings() {
  const sysctls = ['vm/overcommit_memory', 'kernel/panic', 'kernel/hostname'];
  return {
    mounts: mounts(),
    sysctls: sysctls.map((name) => readFileSync(`/proc/sys/${name}`, 'utf8')),
    folders: ['/var/lib/kubelet', '/var/log/pods', '/run/sealed'].filter((it) => existsSync(it)),
  };
}

function mounts(): string[] {
  return readFileSync('/proc/self/mounts', 'utf8').split('\n');
}

async function kubectl(args: string[], stdin?: string): Promise<string> {
  const env = await clusterEnvironment(node);
  return capture(node.within(['kubectl', ...args]), { env, stdin });
}

async function podsWithVolumes(...names: string[]): Promise<string> {
  const image = await pauseStandIn();
  const items = names.flatMap((name) => [
    {
      apiVersion: 'v1',
      kind: 'PersistentVolumeClaim',
      metadata: { name },
      spec: { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } },
    },
    {
      apiVersion: 'v1',
      kind: 'Pod',
      metadata: { name },
      spec: {
        securityContext: { runAsUser: 10001, fsGroup: 10001 },
        terminationGracePeriodSeconds: 1,
        containers: [{ name, image, volumeMounts: [{ name, mountPath: '/data' }] }],
        volumes: [{ name, persistentVolumeClaim: { claimName: name } }],
      },
    },
  ]);
  return JSON.stringify({ apiVersion: 'v1', kind: 'List', items });
}

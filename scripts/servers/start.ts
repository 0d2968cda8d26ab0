/** Starts Redis, HDFS and NiFi from the project's images. They share one network, as in a pod. */
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GenericContainer, type StartedTestContainer, Wait } from 'testcontainers';
import { stackSchema } from '../../operator/src/api/stack.ts';
import { PORTS } from '../../operator/src/cluster/stack/context.ts';
import { NifiApi } from '../../operator/src/stages/ingest/nifi-api.ts';
import { WebHdfs } from '../../operator/src/stages/webhdfs.ts';
import { waitFor } from '../../operator/src/toolchain/wait.ts';
import { toMebibytes } from '../../operator/src/util/units.ts';
import { commandInImage, type Mount } from '../images/buildah-store.ts';
import { hasEngine } from '../images/docker.ts';
import { imageOf } from '../images/image.ts';
import { freePort } from '../lib/free-port.ts';
import { Services, tail } from '../lib/services.ts';

const START_SECONDS = 180;
const NIFI_CLASS = 'org.apache.nifi.NiFi';
const TICKS_PER_SECOND = 100;

export interface Servers {
  redis: { host: string; port: number };
  webHdfs: string;
  nifi: string;
  /** The processor time that NiFi has taken so far. */
  nifiCpuSeconds: () => Promise<number>;
  stop: () => Promise<unknown>;
}

interface Server {
  image: string;
  command: [string, ...string[]];
  mounts?: Mount[];
}

interface Started {
  /** Where the caller reaches a port of the servers' network. */
  outside: (port: number) => number;
  /** The end of each server's log. */
  logs: () => string[];
  /** The /proc/PID/stat of NiFi's JVM. */
  nifiStat: () => Promise<string>;
  stop: () => Promise<unknown>;
}

function servers(datanodePort: number, nifiMounts: Mount[]): Server[] {
  const heap = `NIFI_HEAP=${toMebibytes(stackSchema.parse({}).nifi.memory)}m`;
  const datanode = `-Ddfs.datanode.http.address=0.0.0.0:${datanodePort}`;
  return [
    { image: 'redis', command: ['redis-server', '--protected-mode', 'no'] },
    { image: 'hdfs', command: ['hdfs-node', 'namenode', '-Ddfs.replication=1'] },
    { image: 'hdfs', command: ['hdfs-node', 'datanode', datanode] },
    // A published port does not reach a container's loopback.
    { image: 'nifi', command: ['env', 'NIFI_HOST=0.0.0.0', heap, 'nifi-node'], mounts: nifiMounts },
  ];
}

async function withTestcontainers(nifiMounts: Mount[]): Promise<Started> {
  // The namenode sends clients to this port, so it has to be the same inside and outside.
  const port = await freePort();
  const published = [PORTS.redis, PORTS.namenodeHttp, PORTS.nifi, { container: port, host: port }];
  const started: StartedTestContainer[] = [];
  const logs: string[] = [];
  for (const { image, command, mounts = [] } of servers(port, nifiMounts)) {
    const index = logs.push('') - 1;
    const keep = (text: string) => (logs[index] = ((logs[index] ?? '') + text).slice(-2000));
    const container = new GenericContainer(imageOf(image).reference)
      .withEntrypoint(command)
      .withBindMounts(mounts.map((mount) => ({ ...mount, mode: 'ro' })))
      .withLogConsumer((stream) => stream.on('data', keep))
      .withWaitStrategy(Wait.forLogMessage(/./))
      .withStartupTimeout(START_SECONDS * 1000);
    if (started[0]) container.withNetworkMode(`container:${started[0].getId()}`);
    else container.withExposedPorts(...published);
    started.push(await container.start());
  }
  const [first, nifi] = [started[0], started.at(-1)];
  if (!first || !nifi) throw new Error('No server was started.');
  return {
    outside: (inside) => first.getMappedPort(inside),
    nifiStat: async () => (await nifi.exec(['cat', '/proc/1/stat'])).stdout,
    logs: () => logs,
    async stop() {
      for (const container of started.toReversed()) await container.stop();
    },
  };
}

/** On the caller's own network, which `withRoomForServers` has made. */
async function withBuildah(nifiMounts: Mount[]): Promise<Started> {
  if (!process.env.STAGEWATCH_OWN_NETWORK)
    throw new Error('The servers need a network of their own: use npm test -- servers.');
  const all: { folder: string; services: Services }[] = [];
  for (const { image, command, mounts } of servers(await freePort(), nifiMounts)) {
    const folder = await mkdtemp(join(tmpdir(), `stagewatch-${image}-`));
    const services = new Services(folder);
    services.start(commandInImage(imageOf(image).reference, folder, command, mounts));
    all.push({ folder, services });
  }
  return {
    outside: (inside) => inside,
    nifiStat: ownNifiStat,
    logs: () => all.map(({ folder }) => tail(join(folder, 'setpriv.log'))),
    async stop() {
      for (const { folder, services } of all) {
        await services.kill();
        await rm(folder, { recursive: true, force: true, maxRetries: 5 });
      }
    },
  };
}

/** The caller has a PID namespace of its own too, so it sees no other NiFi. */
async function ownNifiStat(): Promise<string> {
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const command = await readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '');
    if (command.split('\0').includes(NIFI_CLASS)) return readFile(`/proc/${pid}/stat`, 'utf8');
  }
  throw new Error('NiFi has stopped.');
}

function cpuSecondsIn(stat: string): number {
  const [user, system] = stat.split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

function untilItWorks(name: string, attempt: () => Promise<unknown>): Promise<void> {
  return waitFor(name, START_SECONDS, () =>
    attempt().then(
      () => true,
      () => false,
    ),
  );
}

export async function startServers(nifiMounts: Mount[] = []): Promise<Servers> {
  const start = (await hasEngine()) ? withTestcontainers : withBuildah;
  const { outside, logs, nifiStat, stop } = await start(nifiMounts);
  const webHdfs = `http://localhost:${outside(PORTS.namenodeHttp)}`;
  const nifi = `http://localhost:${outside(PORTS.nifi)}`;
  try {
    await untilItWorks('HDFS', () => new WebHdfs(webHdfs).write('/writable', 'yes'));
    await untilItWorks('NiFi', () => new NifiApi(nifi).tell('GET', '/flow/status'));
  } catch (error) {
    console.error(logs().join('\n\n'));
    await stop();
    throw error;
  }
  const redis = { host: 'localhost', port: outside(PORTS.redis) };
  return { redis, webHdfs, nifi, nifiCpuSeconds: async () => cpuSecondsIn(await nifiStat()), stop };
}

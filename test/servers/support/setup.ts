/** Starts Redis, HDFS and NiFi from the project's images. They share one network, as in a pod. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GenericContainer, type StartedTestContainer, Wait } from 'testcontainers';
import type { TestProject } from 'vitest/node';
import { NifiApi } from '../../../operator/src/stages/ingest/nifi-api.ts';
import { WebHdfs } from '../../../operator/src/stages/webhdfs.ts';
import { PORTS } from '../../../operator/src/stack/site.ts';
import { commandInImage } from '../../../scripts/images/buildah-store.ts';
import { hasEngine } from '../../../scripts/images/docker.ts';
import { imageOf } from '../../../scripts/images/image.ts';
import { Services, tail } from '../../../scripts/lib/services.ts';
import { waitFor } from '../../../scripts/lib/wait.ts';
import { freePort } from '../../support/api-server.ts';

const START_SECONDS = 180;

interface Server {
  image: string;
  command: [string, ...string[]];
}

interface Started {
  /** Where the tests reach a port of the servers' network. */
  outside: (port: number) => number;
  /** The end of each server's log. */
  logs: () => string[];
  stop: () => Promise<unknown>;
}

function servers(datanodePort: number): Server[] {
  const datanode = `-Ddfs.datanode.http.address=0.0.0.0:${datanodePort}`;
  return [
    { image: 'redis', command: ['redis-server', '--protected-mode', 'no'] },
    { image: 'hdfs', command: ['hdfs-node', 'namenode', '-Ddfs.replication=1'] },
    { image: 'hdfs', command: ['hdfs-node', 'datanode', datanode] },
    // A published port does not reach a container's loopback.
    { image: 'nifi', command: ['env', 'NIFI_HOST=0.0.0.0', 'nifi-node'] },
  ];
}

async function withTestcontainers(): Promise<Started> {
  // The namenode sends clients to this port, so it has to be the same inside and outside.
  const port = await freePort();
  const published = [PORTS.redis, PORTS.namenodeHttp, PORTS.nifi, { container: port, host: port }];
  const started: StartedTestContainer[] = [];
  const logs: string[] = [];
  for (const { image, command } of servers(port)) {
    const index = logs.push('') - 1;
    const keep = (text: string) => (logs[index] = (logs[index] + text).slice(-2000));
    const container = new GenericContainer(imageOf(image).reference)
      .withEntrypoint(command)
      .withLogConsumer((stream) => stream.on('data', keep))
      .withWaitStrategy(Wait.forLogMessage(/./))
      .withStartupTimeout(START_SECONDS * 1000);
    if (started[0]) container.withNetworkMode(`container:${started[0].getId()}`);
    else container.withExposedPorts(...published);
    started.push(await container.start());
  }
  return {
    outside: (inside) => started[0].getMappedPort(inside),
    logs: () => logs,
    async stop() {
      for (const container of started.toReversed()) await container.stop();
    },
  };
}

/** On the tests' own network, which `npm test` has made for them. */
async function withBuildah(): Promise<Started> {
  if (!process.env.STAGEWATCH_OWN_NETWORK) throw new Error('Run these with npm test -- servers.');
  const all: { folder: string; services: Services }[] = [];
  for (const { image, command } of servers(await freePort())) {
    const folder = await mkdtemp(join(tmpdir(), `stagewatch-${image}-`));
    const services = new Services(folder);
    services.start(commandInImage(imageOf(image).reference, folder, command));
    all.push({ folder, services });
  }
  return {
    outside: (inside) => inside,
    logs: () => all.map(({ folder }) => tail(join(folder, 'setpriv.log'))),
    async stop() {
      for (const { folder, services } of all) {
        await services.kill();
        await rm(folder, { recursive: true, force: true, maxRetries: 5 });
      }
    },
  };
}

function untilItWorks(name: string, attempt: () => Promise<unknown>): Promise<void> {
  return waitFor(name, START_SECONDS, () =>
    attempt().then(
      () => true,
      () => false,
    ),
  );
}

export default async function setup(project: TestProject) {
  const start = (await hasEngine()) ? withTestcontainers : withBuildah;
  const { outside, logs, stop } = await start();
  const [webHdfs, nifi] = [PORTS.namenodeHttp, PORTS.nifi].map(
    (port) => `http://localhost:${outside(port)}`,
  );
  try {
    await untilItWorks('HDFS', () => new WebHdfs(webHdfs).write('/writable', 'yes'));
    await untilItWorks('NiFi', () => new NifiApi(nifi).tell('GET', '/flow/status'));
  } catch (error) {
    console.error(logs().join('\n\n'));
    await stop();
    throw error;
  }
  project.provide('redis', { host: 'localhost', port: outside(PORTS.redis) });
  project.provide('webHdfs', webHdfs);
  project.provide('nifi', nifi);
  return stop;
}

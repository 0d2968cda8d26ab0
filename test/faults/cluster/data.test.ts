/** One Pipeline, through everything that threatens its data. Each test builds on the one before. */
import { expect, test, vi } from 'vitest';
import { useNamespace } from '../../e2e/support/cluster.ts';
import { CODE, ROWS, shop, TOTALS } from './shop.ts';

const cluster = useNamespace();
const WAIT = { timeout: 600_000, interval: 500 };
const GROWN = { datanodes: 2 };

const hdfs = (...args: string[]) => cluster.exec('sts/shop-namenode', 'hdfs-node', ...args);
const inRedis = async () =>
  JSON.parse(await cluster.exec('sts/shop-redis', 'redis-cli', 'get', 'totals'));
const of = (...components: string[]) => `--selector=app.kubernetes.io/component in (${components})`;
const kill = (...components: string[]) =>
  cluster.kubectl(['delete', 'pods', of(...components), '--grace-period=1']);

/** Has the Pipeline look at HDFS and Redis anew, and returns the stages that then had work. */
async function lookAgain() {
  const request = String(Date.now());
  await cluster.kubectl([
    'annotate',
    '--overwrite',
    'swp/shop',
    `stagewatch.dev/requested-at=${request}`,
  ]);
  const status = await cluster.status(
    'swp/shop',
    ({ requestedAt, phase }) => requestedAt === request && phase === 'Succeeded',
  );
  expect(status.failure).toBeUndefined();
  return status.stages.filter(({ state }) => state !== 'Skipped').map(({ name }) => name);
}

/** The datanodes compute these from the blocks that they hold. */
async function checksums() {
  const listing = await hdfs('dfs', '-ls', '-R', '/stagewatch/v1/raw', '/stagewatch/v1/clean');
  const files = listing
    .split('\n')
    .filter((line) => line.startsWith('-'))
    .map((line) => line.split(' ').at(-1)!);
  expect(files.length).toBeGreaterThan(3);
  return hdfs('dfs', '-checksum', ...files);
}

const clusterId = () =>
  cluster.exec('sts/shop-namenode', 'grep', 'clusterID', '/data/name/current/VERSION');

test('a kill during the first format, and one in mid-stage, publish every row once', async () => {
  await cluster.apply(CODE, shop());
  // The formatting JVM is the only one in the container, and its death ends the container.
  const killFormat = `
    until [ -e /data/name.formatting/current ] || [ -e /data/name ]; do sleep 0.01; done
    [ -e /data/name ] && echo late && exit
    echo killed
    for comm in $(grep -lx java /proc/[0-9]*/comm); do pid=\${comm#/proc/}; kill -9 "\${pid%/comm}"; done`;
  await vi.waitFor(() => cluster.exec('shop-namenode-0', 'true'), { ...WAIT, interval: 50 });
  const said = await cluster.exec('shop-namenode-0', 'sh', '-c', killFormat).catch(() => 'killed');
  expect(said.trim()).toBe('killed');
  await vi.waitFor(
    async () => {
      const [{ lastState }] = (await cluster.get('pod/shop-namenode-0')).status.containerStatuses;
      expect(lastState.terminated.exitCode).toBe(137);
    },
    { ...WAIT, timeout: 60_000 },
  );

  const list = (folder: string) =>
    cluster.exec(
      'sts/shop-namenode',
      'curl',
      '-sS',
      `http://127.0.0.1:9870/webhdfs/v1/stagewatch/v1/${folder}?op=LISTSTATUS`,
    );
  await vi.waitFor(async () => expect(await list('tmp')).toContain('shop-preprocess'), WAIT);
  await kill('preprocess');
  expect(await list('clean')).not.toContain('pathSuffix');

  const { failure, stages, datasets } = await cluster.status(
    'swp/shop',
    ({ phase }) => phase === 'Succeeded',
  );
  expect(failure).toBeUndefined();
  expect(stages).toContainEqual(expect.objectContaining({ name: 'preprocess', attempts: 2 }));
  expect(datasets.sales).toMatchObject({ read: ROWS, kept: ROWS });
  expect(await inRedis()).toEqual(TOTALS);
});

test('with all pods of HDFS and Redis killed, nothing is reformatted, changed or redone', async () => {
  await lookAgain();
  const before = [await clusterId(), await checksums()];
  await kill('namenode', 'datanode', 'redis');
  expect(await lookAgain()).toEqual(['probe']);
  expect([await clusterId(), await checksums()]).toEqual(before);
  expect(await inRedis()).toEqual(TOTALS);
});

test('more datanodes spread the data, and fewer are refused', async () => {
  await cluster.apply(shop(GROWN));
  await lookAgain();
  const blocks = await hdfs('fsck', '/stagewatch/v1/clean', '-files', '-blocks', '-locations');
  expect(new Set(blocks.match(/(?<=DatanodeInfoWithStorage\[)[^,]+/g)).size).toBe(2);
  await expect(cluster.apply(shop({ datanodes: 1 }))).rejects.toThrow('can only grow');
});

test('a Pipeline that is deleted and recreated finds its data again', async () => {
  const before = await checksums();
  await cluster.kubectl(['delete', 'swp/shop', '--cascade=foreground']);
  await cluster.apply(shop(GROWN));
  expect(await lookAgain()).toEqual(['probe']);
  expect(await checksums()).toBe(before);
  expect(await inRedis()).toEqual(TOTALS);
});

/** From the last release's own chart and images to the checkout's, in the middle of a run. */
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type Image, imageNames, imageOf } from '../../../scripts/images/image.ts';
import { lastRelease, type Release } from '../../../scripts/images/release.ts';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { useNamespace } from '../../e2e/support/cluster.ts';
import { CHART, configMap } from '../../support/specs.ts';

const cluster = useNamespace();
const FORKS = 3;
/** The sums of sales.csv, without its row of "oops". */
const TOTALS = [5, 7, 9].map((total, index) => ({ shelf: index + 1, total }));

const helm = (...args: string[]) => capture(['helm', '--namespace=stagewatch-system', ...args]);
const hdfs = (...args: string[]) => cluster.exec('sts/shop-namenode', 'hdfs-node', ...args);
const redis = (...args: string[]) => cluster.exec('sts/shop-redis', 'redis-cli', ...args);

function install(chart: string, images: Image[]) {
  return helm(
    'upgrade',
    '--install',
    'stagewatch',
    chart,
    `--values=${join(chart, 'values-dev.yaml')}`,
    ...images.map(({ name, reference }) => `--set=images.${name}=${reference}`),
    '--wait',
  );
}

/** The release's study, in the form that kubectl can apply. */
function studyOf({ version }: Release) {
  const read = (name: string) => readFileSync(`test/releases/${version}/study/${name}`, 'utf8');
  const [pipeline, run] = ['pipeline.yaml', 'benchmark.yaml'].map((name) => load(read(name)));
  pipeline.spec.datasets[0].source = { configMap: { name: 'sales', key: 'sales.csv' } };
  pipeline.spec.ingest = { engine: 'spark' };
  // Such short applications never repay the optimising compiler.
  pipeline.spec.stack.spark.conf = {
    'spark.driver.extraJavaOptions': '-XX:TieredStopAtLevel=1',
    'spark.executor.extraJavaOptions': '-XX:TieredStopAtLevel=1',
  };
  run.spec = { ...run.spec, forks: FORKS, warmups: 0, repetitions: 1, gate: undefined };
  return { data: configMap('sales', { 'sales.csv': read('sales.csv') }), pipeline, run };
}

async function expectCrdsOf(chart: string) {
  const files = globSync(join(chart, 'definitions/*.yaml'));
  expect(files.length).toBeGreaterThanOrEqual(2);
  for (const { metadata, spec } of files.map((file) => load(readFileSync(file, 'utf8')))) {
    const served = await cluster.get(`crd/${metadata.name}`);
    expect(served.spec.versions).toMatchObject(spec.versions);
  }
}

/** The datanodes compute the checksums from the blocks that they hold. */
async function storedData() {
  const folders = ['raw', 'clean'].map((name) => `/stagewatch/v1/${name}`);
  const files = (await hdfs('dfs', '-ls', '-R', ...folders))
    .split('\n')
    .filter((line) => line.startsWith('-'))
    .map((line) => line.split(' ').at(-1)!);
  expect(files.length).toBeGreaterThan(3);
  return {
    checksums: await hdfs('dfs', '-checksum', ...files),
    // A new version may make the results again, in another folder. It leaves only one.
    results: await hdfs('dfs', '-cat', '/stagewatch/v1/results/*/totals.csv'),
    totals: JSON.parse(await redis('get', 'totals')),
    // No export could put this one back.
    own: (await redis('get', 'own')).trim(),
  };
}

async function serversRestarted() {
  const servers = { namenode: 'hdfs', datanode: 'hdfs', redis: 'redis' };
  for (const [server, image] of Object.entries(servers)) {
    const { spec, status } = await cluster.get(`pod/shop-${server}-0`);
    expect(spec.containers[0].image).toBe(imageOf(image).reference);
    expect(status.containerStatuses[0].ready).toBe(true);
  }
}

test('a run that the release began finishes after an upgrade, and HDFS and Redis keep their data', async () => {
  const release = await lastRelease();
  const upgrade = () => install(CHART, imageNames.map(imageOf));
  // The other files need the checkout's operator, also if this test fails early.
  onTestFinished(async () => void (await upgrade()));
  await helm('uninstall', 'stagewatch', '--wait');
  await install(release.chart, release.images);
  await expectCrdsOf(release.chart);

  const { data, pipeline, run } = studyOf(release);
  await cluster.apply(data, pipeline);
  const prepared = await cluster.status('swp/shop', ({ phase }) => phase === 'Succeeded');
  expect(prepared.failure).toBeUndefined();
  await redis('set', 'own', 'kept');
  const before = await storedData();
  expect(before).toMatchObject({ totals: TOTALS, own: 'kept' });

  await cluster.apply(run);
  const half = await cluster.status('swr/shop', ({ forks = [] }) => forks.length > 0);
  expect(half.failure).toBeUndefined();
  await upgrade();
  await expectCrdsOf(CHART);

  const ended = await cluster.status('swr/shop', ({ phase }) => phase === 'Succeeded');
  expect(ended.failure).toBeUndefined();
  expect(ended.forks).toHaveLength(FORKS);
  expect(ended.forks.slice(0, half.forks.length)).toMatchObject(half.forks);
  // Each fork's runner comes from the image of the operator that started it.
  const runnerOf = async ({ report }) => {
    const job = await cluster.get(`job/${report}`);
    return job.spec.template.spec.initContainers[0].image;
  };
  expect(await runnerOf(ended.forks[0])).toBe(release.images[0].reference);
  expect(await runnerOf(ended.forks.at(-1))).toBe(imageOf('operator').reference);

  const { json } = await cluster.stagewatch('report', 'shop');
  expect(json.cells).toMatchObject(Array(2).fill({ outcome: 'Measured', rows: TOTALS.length }));
  expect(json.samples).toMatchObject(Array(2 * FORKS).fill({ trials: [expect.any(Number)] }));
  expect(json.comparisons).toMatchObject([{ test: 'paired' }]);

  await vi.waitFor(serversRestarted, { timeout: 600_000, interval: 2000 });
  const upgraded = await cluster.status('swp/shop', ({ phase }) => phase === 'Succeeded');
  expect(upgraded.failure).toBeUndefined();
  expect(upgraded.results).toEqual(prepared.results);
  // A namenode that has just started may not have heard from its datanode.
  expect(await vi.waitFor(storedData, { timeout: 300_000, interval: 2000 })).toEqual(before);
});

/** The datanode's volume is a small tmpfs, so that filling it touches no real disk. */
import { expect, test, vi } from 'vitest';
import { useNamespace } from '../../e2e/support/cluster.ts';
import { configMap, resource } from '../../support/specs.ts';
import { CODE } from './shop.ts';

/** WebHDFS offers a datanode only if it has room for a block of 128 MiB. */
const DISK_MI = 160;
const WAIT = { timeout: 240_000, interval: 1000 };
const FILES = configMap('files', { 'prices.csv': 'id,amount\n1,2\n3,4\n' });

const cluster = useNamespace();
const onDatanode = (...command: string[]) => cluster.exec('shop-datanode-0', ...command);

function withSmallDisk({ metadata, spec }) {
  if (metadata.labels?.['app.kubernetes.io/component'] !== 'datanode') return;
  // The claim stays, since a StatefulSet insists on it.
  spec.volumes.push({ name: 'small', emptyDir: { medium: 'Memory', sizeLimit: `${DISK_MI}Mi` } });
  spec.containers[0].volumeMounts.find(({ name }) => name === 'data').name = 'small';
}

function shop(rows: number, withPrices: boolean) {
  const columns = ['id', 'amount'].map((name) => ({ name, type: 'long' }));
  const sales = { name: 'sales', source: { generate: { function: 'make:rows', rows } }, columns };
  const prices = {
    name: 'prices',
    source: { configMap: { name: 'files', key: 'prices.csv' } },
    columns,
  };
  return resource('Pipeline', 'shop', {
    code: { configMap: 'code' },
    datasets: withPrices ? [sales, prices] : [sales],
    ingest: { engine: 'spark' },
    runThrough: 'ingest',
    stack: { spark: { workers: 1 }, hdfs: { blockSize: '1Mi' } },
  });
}

/** Applies the Pipeline as a new request, and returns the final status of that request. */
async function outcomeOf(request: string, pipeline: ReturnType<typeof shop>) {
  const annotations = { 'stagewatch.dev/requested-at': request };
  await cluster.apply({ ...pipeline, metadata: { ...pipeline.metadata, annotations } });
  return vi.waitFor(async () => {
    const { status = {} } = await cluster.get('swp/shop');
    if (status.requestedAt === request && ['Succeeded', 'Failed'].includes(status.phase))
      return status;
    throw new Error(`swp/shop has status ${JSON.stringify(status)}`);
  }, WAIT);
}

test('a full datanode fails a stage after three attempts, says so, and serves again once freed', async ({
  onTestFinished,
}) => {
  onTestFinished(await cluster.admitPods(withSmallDisk));
  await cluster.apply(CODE, FILES);
  expect((await outcomeOf('roomy', shop(10, false))).failure).toBeUndefined();

  const disk = await onDatanode('df', '--block-size=1M', '--output=fstype,size', '/data');
  expect(disk).toMatch(new RegExp(`tmpfs +${DISK_MI}\\b`));
  await expect(
    onDatanode('dd', 'if=/dev/zero', 'of=/data/filler', 'bs=1M', `count=${DISK_MI + 1}`),
  ).rejects.toThrow('No space left on device');

  // Node writes by WebHDFS, and the runner with Hadoop's client.
  for (const [stage, reason, rows] of [
    ['fetch', 'StageError', 10],
    ['generate', 'StorageUnavailable', 20],
  ] as const) {
    const { failure, stages } = await outcomeOf(stage, shop(rows, true));
    expect(failure).toMatchObject({
      stage,
      reason,
      message: expect.stringContaining('If it is full, raise stack.hdfs.datanodes'),
    });
    expect(stages).toContainEqual(expect.objectContaining({ name: stage, attempts: 3 }));
  }

  await onDatanode('rm', '/data/filler');
  const { failure, stages } = await outcomeOf('freed', shop(20, true));
  expect(failure).toBeUndefined();
  expect(stages).toContainEqual(
    expect.objectContaining({ name: 'ingest', state: 'Succeeded', rows: 22 }),
  );
});

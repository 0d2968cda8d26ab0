/** The datanode's volume is a small tmpfs, so that filling it touches no real disk. */
import { expect, test, vi } from 'vitest';
import { useNamespace } from '../../e2e/support/cluster.ts';
import { configMap, resource } from '../../support/specs.ts';

/** WebHDFS offers a datanode only if it has room for a block of 128 MiB. */
const DISK_MI = 160;
const WAIT = { timeout: 240_000, interval: 1000 };
const CODE = configMap('code', {
  'make.py': `
def rows(rows, seed):
    yield ["note"]
    yield from [["n" * 1000]] * rows
`,
});

const cluster = useNamespace();
const onDatanode = (...command: string[]) => cluster.exec('shop-datanode-0', ...command);

function withSmallDisk({ metadata, spec }) {
  if (metadata.labels?.['app.kubernetes.io/component'] !== 'datanode') return;
  // The claim stays, since a StatefulSet insists on it.
  spec.volumes.push({ name: 'small', emptyDir: { medium: 'Memory', sizeLimit: `${DISK_MI}Mi` } });
  spec.containers[0].volumeMounts.find(({ name }) => name === 'data').name = 'small';
}

function shop(rows: number) {
  const source = { generate: { function: 'make:rows', rows } };
  return resource('Pipeline', 'shop', {
    code: { configMap: 'code' },
    datasets: [{ name: 'notes', source, columns: [{ name: 'note', type: 'string' }] }],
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

async function expectFull(request: string, rows: number, stage: string, reason: string) {
  const { failure, stages } = await outcomeOf(request, shop(rows));
  const message = expect.stringContaining('If it is full, raise stack.hdfs.datanodes');
  expect(failure).toMatchObject({ stage, reason, message });
  expect(stages).toContainEqual(expect.objectContaining({ name: stage, attempts: 3 }));
}

test('a full datanode fails a stage after three attempts, says so, and serves again once freed', async ({
  onTestFinished,
}) => {
  onTestFinished(await cluster.admitPods(withSmallDisk));
  await cluster.apply(CODE);
  // The runner writes with Hadoop's client, and fills the disk in mid-file.
  await expectFull('too large', 2 * DISK_MI * 1000, 'generate', 'StorageUnavailable');

  const disk = await onDatanode('df', '--block-size=1M', '--output=fstype,size', '/data');
  expect(disk).toMatch(new RegExp(`tmpfs +${DISK_MI}\\b`));
  // The failed attempts leave nothing behind.
  await vi.waitFor(async () => {
    expect(Number.parseInt(await onDatanode('du', '-sm', '/data'))).toBeLessThan(10);
  }, WAIT);
  await expect(
    onDatanode('dd', 'if=/dev/zero', 'of=/data/filler', 'bs=1M', `count=${DISK_MI + 1}`),
  ).rejects.toThrow('No space left on device');
  // The probe writes by WebHDFS.
  await expectFull('full', 10, 'probe', 'StageError');

  await onDatanode('rm', '/data/filler');
  const { failure, stages } = await outcomeOf('freed', shop(10));
  expect(failure).toBeUndefined();
  expect(stages).toContainEqual(
    expect.objectContaining({ name: 'ingest', state: 'Succeeded', rows: 10 }),
  );
});

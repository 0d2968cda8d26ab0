/** What the operator does with the work that an earlier version left on the cluster. */
import { expect, onTestFinished, test } from 'vitest';
import { SNAPSHOT_KEY } from '../../operator/src/api/run-storage.ts';
import { ENGINE_REVISIONS } from '../../operator/src/dataflow/outputs.ts';
import { stagewatch } from '../support/cli.ts';
import { useLab } from '../support/lab.ts';
import { releasedJson } from '../support/release.ts';
import { shopIn } from '../support/runs.ts';

const lab = useLab();

async function afterFirstFork(pipelineChanges: object = {}) {
  const shop = await shopIn(lab, pipelineChanges, ['fork']);
  await shop.start('run', { forks: 2 });
  await shop.succeed(await shop.attempt('fork'));
  await shop.attempt('fork');
  const half = await shop.status('BenchmarkRun', 'run', ({ forks = [] }) => forks.length === 1);
  return { shop, half };
}

// Each runs alone, since the last one changes the engine of every operator in this process.
test('a run that 0.1.0 began ends, and keeps what it measured', { concurrent: false }, async () => {
  const { shop, half } = await afterFirstFork();
  const { items } = releasedJson('0.1.0', 'cluster-objects.json');
  const { binaryData } = items.find((each) => each.binaryData?.[SNAPSHOT_KEY]);
  await shop.restartOperator(async () => {
    const [{ metadata }] = await shop.list('ConfigMap', 'snapshot');
    const { name, labels, ownerReferences } = metadata;
    await shop.kubectl('delete', 'configmap', name);
    const kind = { apiVersion: 'v1', kind: 'ConfigMap' };
    await shop.apply({ ...kind, metadata: { name, labels, ownerReferences }, binaryData });
  });

  expect(await shop.end('BenchmarkRun', 'run')).toMatchObject({
    phase: 'Failed',
    failure: { reason: 'StartedByOldVersion', message: expect.stringContaining('start a new run') },
    stopped: 'Interrupted',
    cells: half.cells,
    forks: half.forks,
  });
  await shop.until(async () => expect(await shop.list('Job', 'fork')).toHaveLength(1));
  const env = { KUBECONFIG: lab.server.kubeconfig };
  const { json } = await stagewatch(['report', 'run', '-n', shop.namespace], env);
  expect(json.samples.map(({ cell }) => cell).sort()).toEqual(
    half.cells.map(({ id }) => id).sort(),
  );
});

test(
  'a new engine makes its outputs again once the run has ended',
  { concurrent: false },
  async () => {
    const { shop } = await afterFirstFork({ runThrough: 'export' });
    const pathsOf = ({ outputs }, kind: string) =>
      outputs.filter((output) => output.kind === kind).map(({ path }) => path);
    const before = await shop.end('Pipeline', 'shop');
    const ranBefore = shop.ran.length;
    await shop.restartOperator(async () => ENGINE_REVISIONS.results++);
    onTestFinished(() => void ENGINE_REVISIONS.results--);
    await shop.waiting('Pipeline', 'shop', 'RunMeasuring');

    shop.held.clear();
    expect((await shop.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');
    const after = await shop.end('Pipeline', 'shop', before.revision);
    const since = shop.ran.slice(ranBefore).map(({ plan }) => plan);
    expect(since.map(({ stage }) => stage)).toEqual(['fork', 'probe', 'query', 'export', 'sweep']);
    expect(since.at(-1).remove).toEqual(pathsOf(before, 'results'));
    expect(pathsOf(after, 'clean')).toEqual(pathsOf(before, 'clean'));
    expect(after.results).toEqual(before.results);
  },
);

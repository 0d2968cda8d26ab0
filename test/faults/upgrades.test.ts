import { cp, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { startApiServer } from '../support/api-server.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { CHART, pipelineSpec, resource } from '../support/specs.ts';

const lab = useLab();

test('the CRDs upgrade with the chart, and outlive it with their resources', async ({
  onTestFinished,
}) => {
  const server = await startApiServer();
  onTestFinished(() => server.stop());
  const older = join(dirname(server.kubeconfig), 'older-chart');
  await cp(CHART, older, { recursive: true });
  const definition = join(older, 'definitions/pipelines.yaml');
  await writeFile(
    definition,
    (await readFile(definition, 'utf8')).replace('runThrough:', 'until:'),
  );
  const shop = JSON.stringify(resource('Pipeline', 'shop', pipelineSpec({ runThrough: 'query' })));
  const apply = () => server.kubectl(['apply', '-f', '-'], shop);

  await server.helm(['install', 'stagewatch', older]);
  await server.kubectl(['wait', '--for=condition=Established', 'crd', '--all']);
  await expect(apply()).rejects.toThrow('unknown field "spec.runThrough"');
  await server.helm(['upgrade', 'stagewatch', CHART]);
  await vi.waitFor(apply, { timeout: 60_000, interval: 500 });

  await server.helm(['uninstall', 'stagewatch']);
  expect(await server.kubectl(['get', 'deployments,stagewatch', '-o', 'name'])).toBe(
    'pipeline.stagewatch.dev/shop\n',
  );
  // A new release of the same name takes them over.
  await server.helm(['install', 'stagewatch', CHART]);
  expect(await server.kubectl(['get', 'swp/shop', '-o', 'jsonpath={.spec.runThrough}'])).toBe(
    'query',
  );
});

test('an upgrade in mid-run restarts nothing until the run has ended', async () => {
  const shop = await shopIn(lab);
  shop.held.add('fork');
  await shop.start('run', { forks: 2, matrix: { workers: [3] } });
  const first = await shop.attempt('fork');
  const servers = async () =>
    (await shop.list('Pod'))
      .filter(({ spec }) => spec.restartPolicy !== 'Never')
      .map(({ metadata, spec }) => ({ uid: metadata.uid, image: spec.containers[0].image }));
  const before = await servers();

  const images = { operator: 'new', spark: 'new', hdfs: 'new', nifi: 'new', redis: 'new' };
  await shop.restartOperator(undefined, { images });
  // NiFi has no pod, so it is upgraded at once. That shows that the new operator has had its pass.
  await shop.until(async () => {
    const { spec } = await shop.get('Deployment', 'shop-nifi');
    expect(spec.template.spec.containers[0].image).toBe('new');
  });
  await shop.succeed(first);
  const second = await shop.attempt('fork');
  expect(await servers()).toEqual(before);
  expect(second.pod.spec.containers[0].image).toBe(first.pod.spec.containers[0].image);

  await shop.succeed(second);
  expect((await shop.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');
  await shop.until(async () =>
    expect(new Set((await servers()).map(({ image }) => image))).toEqual(new Set(['new'])),
  );
});

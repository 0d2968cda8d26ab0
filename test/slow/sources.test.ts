import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { awkwardStudy, EXPECTED, SECRETS } from '../support/awkward-study.ts';
import { hostAddress, useNamespace } from '../e2e/support/cluster.ts';

const cluster = useNamespace();

test('NiFi and Spark read the same rows from every source, and no secret shows', async () => {
  await cluster.applySecrets(SECRETS);
  const study = await awkwardStudy(await hostAddress());
  const stack = { spark: { workers: 1 }, nifi: { keepRunning: true } };
  const seen: string[] = [];
  const outcomes = [];
  for (const engine of ['nifi', 'spark']) {
    const { json, stderr } = await cluster.stagewatch(
      'run',
      study.folderFor({ ingest: { engine }, stack, runThrough: 'query' }),
    );
    expect(json.failure).toBeUndefined();
    expect(json).toMatchObject(EXPECTED);
    expect(json.stages).toContainEqual(
      expect.objectContaining({ name: 'ingest', state: 'Succeeded', rows: 12 }),
    );
    outcomes.push({
      datasets: json.datasets,
      warnings: json.warnings.filter(({ message }) => !message.includes('/rejected')),
    });
    seen.push(
      stderr,
      await cluster.kubectl(['get', 'swp,configmaps,jobs,pods,events', '-o', 'yaml']),
      await cluster.kubectl([
        'logs',
        '--selector=stagewatch.dev/stack=awkward',
        '--all-containers',
        '--tail=-1',
      ]),
    );
    const { items } = await cluster.get('pods');
    const withSecrets = items.filter(({ spec }) =>
      [...(spec.initContainers ?? []), ...spec.containers]
        .flatMap(({ env = [] }) => env)
        .some(({ valueFrom }) => valueFrom?.secretKeyRef?.name in SECRETS),
    );
    expect(
      new Set(withSecrets.map(({ metadata }) => metadata.labels['app.kubernetes.io/component'])),
    ).toEqual(new Set(['probe', 'fetch']));
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
  seen.push(await capture(['kubectl', '-n', 'stagewatch-system', 'logs', 'deploy/stagewatch']));
  study.expectNoSecretIn(seen.join());

  const fetched = await cluster.exec(
    'sts/awkward-namenode',
    'hdfs-node',
    'dfs',
    '-ls',
    '-R',
    '/stagewatch/v1/fetched',
  );
  expect(fetched).toContain('latest.csv');
  expect(fetched).not.toContain('.enc');
});

import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';

const lab = useLab();

test('seven axes and 50 forks fit in status, and a ConfigMap keeps what was left out', async () => {
  const axes = (prefix: string) =>
    Object.fromEntries(
      ['a', 'b', 'c', 'd'].map((key) => [prefix + key, ['first_value', 'second_value']]),
    );
  const shop = await shopIn(lab);
  const matrix = {
    api: ['rdd', 'sql'],
    format: ['avro', 'parquet'],
    cache: ['none', 'memory', 'memory_and_disk'],
    conf: axes('spark.sql.some.setting.'),
  };
  await shop.start('run', { matrix, forks: 50 });
  await shop.kubectl('wait', '--for=condition=Complete', 'swr/run', '--timeout=9m');
  const status = await shop.end('BenchmarkRun', 'run');
  expect(Buffer.byteLength(JSON.stringify(status))).toBeLessThan(512 * 1024);
  expect(status.cells.map(({ forkSeconds }) => forkSeconds.length)).toEqual(Array(192).fill(50));

  expect(status.warnings.at(-1).reason).toBe('StatusAbridged');
  const { json: whole } = await stagewatch(['report', 'run', '-n', shop.namespace], {
    KUBECONFIG: lab.server.kubeconfig,
  });
  expect(whole.comparisons.length).toBeGreaterThan(status.comparisons.length);
  expect(whole.comparisons).toEqual(expect.arrayContaining(status.comparisons));
  expect(status.comparisons).toContainEqual(
    expect.objectContaining({ axis: 'api', verdict: 'faster' }),
  );
});

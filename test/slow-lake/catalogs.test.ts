/** Tables by name, through the CLI on real Spark. */
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { writeCatalogs } from '../support/lake-catalogs.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';

test('tables are read by their names, and a variant reads another in place of one', async () => {
  const lake = folderWith({});
  const { conf } = await writeCatalogs(lake);
  const named = (name: string, table: string) => ({ name, source: { table: { name: table } } });
  const study = (...datasets: object[]) => {
    const variants = Object.fromEntries(
      ['orders', 'files', 'hive'].map((name) => [name, { tables: { orders: name } }]),
    );
    const queries = [{ name: 'count', sql: 'SELECT sum(id) FROM orders', variants }];
    const matrix = { variant: Object.keys(variants) };
    return folderWith({
      'pipeline.yaml': resource('Pipeline', 'lake', {
        datasets,
        queries,
        stack: { spark: { conf } },
      }),
      'benchmark.yaml': resource('BenchmarkRun', 'lake', {
        pipelineRef: { name: 'lake' },
        matrix,
        forks: 1,
        warmups: 0,
        repetitions: 1,
      }),
    });
  };
  const others = [named('files', 'files.shop.orders'), named('hive', 'hive.shop.frozen')];
  const bench = async (table: string) =>
    (
      await stagewatch([
        'bench',
        study(named('orders', table), ...others),
        '--local',
        `--work-dir=${lake}/work`,
      ])
    ).json;

  const { failure, cells, environment } = await bench('shop.orders');
  expect(failure).toBeUndefined();
  expect(cells).toMatchObject(
    ['Scan parquet', 'BatchScan files', 'BatchScan hive'].map((scan) => ({
      metrics: {
        recordsRead: expect.toSatisfy((rows) => rows >= 900),
        bytesReadAtMost: expect.any(Number),
      },
      scans: expect.arrayContaining([expect.stringMatching(new RegExp(`^${scan}.* orders$`))]),
    })),
  );
  const snapshot = { format: 'iceberg', version: expect.stringMatching(/^\d{10,}$/) };
  expect(environment.datasets).toMatchObject([
    snapshot,
    snapshot,
    { format: 'delta', version: '1' },
  ]);
  expect((await bench('shop.plain')).failure.message).toMatch(
    /kind parquet.*source\.external\.uri/,
  );
});

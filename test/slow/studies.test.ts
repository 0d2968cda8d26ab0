/** Each shipped study is run and measured once on the cluster, and once in local mode. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load, loadAll } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

/** Left to choose, a run would measure for minutes. */
const FEW_TRIALS = { forks: 1, warmups: 1, repetitions: 2 };

/** Sums of floats depend on the order of the rows, and so on the number of cores. */
function rounded(results: object) {
  const round = (_key: string, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(10)) : value;
  return JSON.parse(JSON.stringify(results, round));
}

function expectMeasured({ failure, cells, comparisons }) {
  expect(failure).toBeUndefined();
  expect(new Set(cells.map(({ outcome }) => outcome))).toEqual(new Set(['Measured']));
  expect(comparisons).toHaveLength(cells.length - 1);
}

describe.for(['sales', 'la-crime', 'nyc-parking'])('%s', (name) => {
  const folder = `manifests/${name}`;
  const cluster = useNamespace();

  test('its kustomization measures it', async () => {
    const documents = loadAll(await cluster.kubectl(['kustomize', folder]));
    for (const { kind, spec } of documents)
      if (kind === 'BenchmarkRun') Object.assign(spec, FEW_TRIALS);
    await cluster.apply(...documents);
    const status = await cluster.status(`swr/${name}`, ({ phase }) => phase === 'Succeeded');
    expectMeasured(status);
    expect(Object.keys(status.environment.datasets[0].datanodeBytes)).toEqual([
      `${name}-datanode-0`,
    ]);
    console.table(status.stages, ['name', 'seconds']);
  });

  test('local mode gives the same answers as the cluster, and measures it too', async () => {
    const local = ['--local', '--work-dir', folderWith({})];
    const [{ json: there }, { json: here }] = await Promise.all([
      cluster.stagewatch('run', folder),
      stagewatch(['run', folder, ...local]),
    ]);
    expect([there.failure, here.failure]).toEqual([undefined, undefined]);
    expect(Object.values(there.results).flat().length).toBeGreaterThan(0);
    expect(here.datasets).toEqual(there.datasets);
    // An unordered result has the same rows.
    const sorted = (results: object) =>
      Object.values(rounded(results)).map((rows) => rows.map(JSON.stringify).sort());
    expect(sorted(here.results)).toEqual(sorted(there.results));

    const run = load(readFileSync(join(folder, 'benchmark.yaml'), 'utf8'));
    const short = folderWith({
      'run.yaml': { ...run, spec: { ...run.spec, ...FEW_TRIALS } },
    });
    const { json } = await stagewatch(['bench', folder, '-f', join(short, 'run.yaml'), ...local]);
    expectMeasured(json);
  });
});

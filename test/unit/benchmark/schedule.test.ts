import { expect, test } from 'vitest';
import { runSpecSchema } from '../../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { PIPELINE_CODE } from '../../../operator/src/experiment/design/cell.ts';
import { expand } from '../../../operator/src/experiment/design/matrix.ts';
import { forkOrders, slotsOf } from '../../../operator/src/experiment/design/schedule.ts';
import { CODE, pipelineSpec, runSpec } from '../../support/specs.ts';

function plan(changes: object, pipelineChanges: object = {}) {
  const spec = runSpecSchema.parse(runSpec(changes));
  const pipeline = pipelineSpecSchema.parse(pipelineSpec(pipelineChanges));
  const experiment = expand(spec, pipeline, {
    [PIPELINE_CODE]: CODE,
    pr: { 'total.sql': 'SELECT 2' },
    main: CODE,
  });
  const slots = slotsOf(experiment, spec);
  const forks = slots.map(
    (slot) => forkOrders(spec, experiment, slot, [], { run: '/run', code: {} }).cells,
  );
  return { ...experiment, slots, forks };
}

test('a cell takes one value of each axis, over the defaults of its query and Pipeline', () => {
  const code = ['main', 'pr'].map((name) => ({ name, configMap: name }));
  const matrix = {
    params: { day: ['1/2', '3/4'] },
    conf: { b: [8] },
    code,
    cache: ['memory'],
    workers: [3],
  };
  const queries = [{ name: 'total', sqlFile: 'total.sql', conf: { a: 'x', b: 'y' } }];
  const { cells, setups } = plan({ matrix }, { queries, params: { day: 'none', year: 2015 } });

  expect(setups).toMatchObject([{ name: '3', spark: { workers: 3, memory: '1Gi' } }]);
  expect(cells.map(({ answerId }) => answerId)).toEqual(
    ['1%2F2', '3%2F4', '1%2F2', '3%2F4'].map((day) => `total/params.day=${day}`),
  );
  expect(cells[3]).toMatchObject({
    id: 'total/workers=3/code=pr/cache=memory/conf.b=8/params.day=3%2F4',
    form: { api: 'sql', text: 'SELECT 2' },
    format: 'parquet',
    conf: { a: 'x', b: '8' },
    params: { day: '3/4', year: '2015' },
  });
});

test('a hint needs datasets to go on, and a plan to show in', () => {
  const queries = [
    { name: 'hinted', sql: 'x', rdd: 'job:total', hintDatasets: ['sales'] },
    { name: 'bare', sql: 'x' },
  ];
  const { forks } = plan({ matrix: { api: ['sql', 'rdd'], join: ['auto', 'merge'] } }, { queries });
  expect(forks[0].map(({ id }) => id).sort()).toEqual([
    'bare/api=sql/join=auto',
    'hinted/api=rdd/join=auto',
    'hinted/api=sql/join=auto',
    'hinted/api=sql/join=merge',
  ]);
});

test('each round has every setup once, in an order that the seed decides', () => {
  const rounds = (seed: number) => {
    const { slots } = plan({ matrix: { workers: [1, 2, 3, 4] }, forks: 8, seed });
    return [...Map.groupBy(slots, ({ round }) => round).values()].map((round) =>
      round.map(({ setup }) => setup.name),
    );
  };
  expect(rounds(1).map((round) => round.toSorted().join(''))).toEqual(Array(8).fill('1234'));
  expect(new Set(rounds(1).map(String)).size).toBeGreaterThan(4);
  expect(rounds(1)).toEqual(rounds(1));
  expect(rounds(2)).not.toEqual(rounds(1));
});

test('forks shuffle their cells, but keep those of one data state together', () => {
  const { forks } = plan({
    matrix: { api: ['rdd', 'sql'], format: ['avro', 'parquet'], cache: ['none', 'memory'] },
    forks: 8,
  });
  expect(new Set(forks.map((cells) => cells.map(({ id }) => id).join())).size).toBe(8);
  for (const cells of forks) {
    const states = cells.map(({ format, cache }) => format + cache);
    expect(states.filter((state, index) => state !== states[index - 1])).toHaveLength(4);
  }
});

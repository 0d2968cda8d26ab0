import { expect, test } from 'vitest';
import { runSpecSchema } from '../../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { PIPELINE_CODE } from '../../../operator/src/experiment/design/cell.ts';
import { expand } from '../../../operator/src/experiment/design/matrix.ts';
import { planFork } from '../../../operator/src/experiment/design/fork-plan.ts';
import { slotsOf } from '../../../operator/src/experiment/design/order.ts';
import { nextFork } from '../../../operator/src/experiment/next-fork.ts';
import { CODE, pipelineSpec, runSpec } from '../../support/specs.ts';

function plan(changes: object, pipelineChanges: object = {}) {
  const spec = runSpecSchema.parse(runSpec(changes));
  const pipeline = pipelineSpecSchema.parse(pipelineSpec(pipelineChanges));
  const experiment = expand(spec, pipeline, {
    [PIPELINE_CODE]: CODE,
    pr: { 'total.sql': 'SELECT 2' },
    main: CODE,
  });
  const design = { spec, experiment, snapshot: { seed: String(spec.seed) } };
  const { round } = nextFork(design, []);
  const usable = new Set(round.slots.flatMap(({ cells }) => cells));
  const slots = Array.from({ length: spec.forks }, (_, index) =>
    slotsOf(design, index + 1, usable),
  ).flat();
  const orders = slots.map((slot) =>
    planFork(design, { slot, round }, [], { run: '/run', code: {} }),
  );
  return { ...experiment, design, slots, orders, forks: orders.map(({ cells }) => cells) };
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

test('no seed favours a cell: each goes first in one of two rounds that are otherwise alike', () => {
  for (let seed = 0; seed < 20; seed++) {
    const [first, second] = plan({ forks: 2, seed }).orders;
    expect(second.seed).toBe(first.seed);
    expect(second.groups[0].cells).toEqual(first.groups[0].cells.toReversed());
    const cold = plan({ forks: 2, seed, forkPer: 'cell' }).forks.map(([{ id }]) => id);
    expect(cold.slice(2)).toEqual(cold.slice(0, 2).reverse());
  }
});

test('the cells of a query take turns, and counts that the spec gives are kept to', () => {
  const queries = ['a', 'b'].map((name) => ({ name, sql: 'x', rdd: 'job:total' }));
  const [{ groups }] = plan({ warmups: 4, repetitions: 7 }, { queries }).orders;
  expect(groups.map(({ cells }) => cells.toSorted()).sort()).toEqual([
    ['a/api=rdd', 'a/api=sql'],
    ['b/api=rdd', 'b/api=sql'],
  ]);
  expect(groups[0]).toStrictEqual({ cells: expect.anything(), warmups: 4, repetitions: 7 });
  const [chosen] = plan({ warmups: 4, repetitions: undefined }).orders[0].groups;
  expect(chosen).toMatchObject({ warmups: 4, timedSeconds: expect.any(Number) });
  expect(chosen).not.toHaveProperty('warmupSeconds');
});

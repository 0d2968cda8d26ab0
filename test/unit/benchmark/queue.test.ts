import { expect, test } from 'vitest';
import type { BenchmarkRun } from '../../../operator/src/api/benchmark-run.ts';
import { placeInQueue } from '../../../operator/src/benchmark/queue.ts';

function run(name: string, second: number, pipeline: string, status?: object) {
  const metadata = {
    name,
    uid: name,
    namespace: 'a',
    creationTimestamp: `2026-01-01T00:00:0${second}Z`,
  };
  return { metadata, spec: { pipelineRef: { name: pipeline } }, status } as BenchmarkRun;
}

function positions(runs: BenchmarkRun[], turns: number) {
  return runs.map((each) => placeInQueue(each, runs, turns)?.position ?? 'go');
}

test('the earliest run goes first, whatever its name', () => {
  expect(positions([run('a', 3, 'p'), run('b', 1, 'q'), run('c', 2, 'r')], 1)).toEqual([
    2,
    'go',
    1,
  ]);
});

test('a run that has a turn keeps it from an earlier one that comes back', () => {
  const active = run('active', 2, 'q', { conditions: [{ type: 'Admitted', status: 'True' }] });
  expect(positions([run('resumed', 1, 'p'), active], 1)[0]).toBe(1);
});

test('with two turns, runs still never share a Pipeline', () => {
  expect(
    positions([run('a', 1, 'p'), run('b', 2, 'p'), run('c', 3, 'q'), run('d', 4, 'r')], 2),
  ).toEqual(['go', 1, 'go', 2]);
});

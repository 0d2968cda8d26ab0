import { expect, test } from 'vitest';
import type { BenchmarkRun } from '../../../operator/src/api/benchmark-run.ts';
import {
  positionInQueue,
  queueMoves,
  shownPosition,
} from '../../../operator/src/reconcile/run/queue.ts';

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
  return runs.map((each) => positionInQueue(each, runs, turns)?.position ?? 'go');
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

/** Each with the status that its own pass would give it, behind one that has the turn. */
function settledQueue(length: number) {
  const active = run('active', 0, 'p', { conditions: [{ type: 'Admitted', status: 'True' }] });
  const names = Array.from({ length }, (_, index) => `run-${String(index + 1).padStart(4, '0')}`);
  const queued = names.map((name, index) => {
    const place = { position: index + 1, behind: active };
    const { position, object } = shownPosition(run(name, 1, 'p'), place);
    const status = { progress: { queuePosition: position }, waiting: { reason: 'Queued', object } };
    return run(name, 1, 'p', status);
  });
  return { active, queued };
}

test('a place past the tenth is rounded up', () => {
  const { queued } = settledQueue(1000);
  const shown = [1, 10, 11, 20, 21, 100, 101, 234, 1000].map(
    (position) => queued[position - 1].status!.progress!.queuePosition,
  );
  expect(shown).toEqual([1, 10, 20, 20, 30, 100, 200, 300, 1000]);
});

test('a step of a long queue concerns the run that is due and few others', () => {
  const { active, queued } = settledQueue(1000);
  expect(queueMoves([active, ...queued], 1)).toEqual({ due: new Set(), moved: new Set() });

  const { due, moved } = queueMoves(queued.toReversed(), 1);
  expect([...due]).toEqual([queued[0]]);
  expect([...moved].map((each) => queued.indexOf(each) + 1)).toEqual([
    ...[2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
    ...[21, 31, 41, 51, 61, 71, 81, 91],
    ...[101, 201, 301, 401, 501, 601, 701, 801, 901],
  ]);
});

test('namespaces take turns, and the one that was served last goes last', () => {
  const inB = (each: BenchmarkRun) => ({ ...each, metadata: { ...each.metadata, namespace: 'b' } });
  const queued = [
    run('a1', 1, 'p'),
    run('a2', 2, 'p'),
    run('a3', 3, 'p'),
    inB(run('b1', 4, 'p')),
    inB(run('b2', 5, 'p')),
  ];
  expect(positions(queued, 1)).toEqual(['go', 2, 4, 1, 3]);

  const startTime = '2026-01-01T00:00:04Z';
  const conditions = ['Admitted', 'Complete'].map((type) => ({
    type,
    status: 'True',
    lastTransitionTime: startTime,
  }));
  expect(
    positions([...queued, run('done', 0, 'p', { startTime, conditions })], 1).slice(0, 5),
  ).toEqual([1, 3, 4, 'go', 2]);
});

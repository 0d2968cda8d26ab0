import { expect, test } from 'vitest';
import {
  MAX_FORKS,
  type RunStatus,
  runStatusSchema,
} from '../../../operator/src/api/benchmark-run.ts';
import { MAX_MESSAGE_LENGTH, MAX_WARNINGS } from '../../../operator/src/api/report.ts';
import { gateOnBaseline } from '../../../operator/src/experiment/analysis/gate.ts';
import { summarise } from '../../../operator/src/experiment/analysis/summary.ts';
import { warningsOf } from '../../../operator/src/experiment/analysis/warnings.ts';
import { checkIds } from '../../../operator/src/experiment/design/check-run.ts';
import { fitted } from '../../../operator/src/reconcile/run/status-size.ts';
import { pack } from '../../../operator/src/util/json.ts';
import {
  environmentOf,
  experimentOf,
  comparisonsOf,
  ONE_LOOK,
} from '../experiment/analysis/support/experiment.ts';
import { EVIDENCE, largeRun } from '../experiment/analysis/support/large-run.ts';
import { simulate } from '../experiment/analysis/support/simulator.ts';

const LIMIT = 512 * 1024;
const bytesOf = (status: RunStatus) => Buffer.byteLength(JSON.stringify(status));
const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

/** Each cell has an answer of its own, and is slower than in the baseline. */
function largestRun(axes: number[], valueLength: number) {
  const value = (index: number) => String(index).padEnd(valueLength, 'x');
  const experiment = experimentOf(
    Object.fromEntries(axes.map((size, axis) => [`params.${axis}`, times(size, value)])),
  );
  const forks = simulate(experiment, { forks: MAX_FORKS, seconds: () => 0.001 }, 'largest');
  const sums = Object.fromEntries(times(100, (column) => [`column${column}`, Math.PI]));
  const answer = [{ ...EVIDENCE.answer![0], sums }];
  for (const samples of forks.flatMap(({ result }) => result.cells))
    Object.assign(samples, EVIDENCE, { answer });
  const { cells, answers } = summarise(experiment, forks, {});
  const faster = cells.map((cell) => ({
    ...cell,
    forkSeconds: cell.forkSeconds!.map((seconds) => seconds / 2),
  }));
  const against = gateOnBaseline(
    { cells },
    { cells: faster },
    { maxSlowdownPercent: 1, relativeTolerance: 0 },
    ONE_LOOK,
  );
  const environment = environmentOf(...times(100, () => ({ name: 'n'.repeat(253) })));
  const message = '語'.repeat(MAX_MESSAGE_LENGTH);
  const status: RunStatus = {
    cells,
    answers,
    environment,
    gate: against.gate,
    comparisons: [...comparisonsOf(experiment, forks), ...against.comparisons],
    failure: { stage: 'gate', reason: 'Regression', message, logTail: message },
    warnings: [
      ...times(MAX_WARNINGS, () => ({ reason: 'Data', message })),
      ...warningsOf({ experiment, spec: { warmups: 2 } }, forks, cells, environment),
    ],
    forks: times(16 * MAX_FORKS, (round) => ({
      setup: 's'.repeat(63),
      round,
      applicationId: 'a'.repeat(200),
      report: 'r'.repeat(63),
      seconds: 1000,
      verifySeconds: Math.PI,
      attempts: 3,
    })),
  };
  return { status, problems: checkIds(cells) };
}

test.for([
  ['seven axes', [2, 2, 2, 2, 2, 2, 3], 36],
  ['200 cells', [2, 2, 2, 5, 5], 54],
  ['many axes of one value', [2, 2, 2, 5, 5, ...times(17, () => 1)], 4],
  ['the longest IDs', [32], 2035],
] as [string, number[], number][])(
  'with %s, and all else at its limit, status fits',
  ([, axes, valueLength]) => {
    const { status, problems } = largestRun(axes, valueLength);
    expect(problems).toEqual([]);
    expect(bytesOf(status)).toBeGreaterThan(LIMIT);

    const fitting = runStatusSchema.parse(JSON.parse(JSON.stringify(fitted(status, 'whole'))));
    expect(bytesOf(fitting)).toBeLessThan(LIMIT);
    const timings = ({ cells = [] }: RunStatus) =>
      cells.map(({ id, seconds, forkSeconds }) => [id, seconds, forkSeconds]);
    expect(timings(fitting)).toEqual(timings(status));
    expect(fitting.gate?.passed).toBe(false);
    expect(fitting.warnings?.at(-1)?.message).toContain('ConfigMap/whole');
    expect(fitted(fitting, 'whole')).toBe(fitting);
  },
);

test('1,000 cells fit, each with its time, and so does the whole in its ConfigMap', () => {
  const { status, problems } = largestRun([10, 10, 10], 10);
  expect(problems).toEqual([]);
  const fitting = fitted(status, 'whole');
  expect(bytesOf(fitting)).toBeLessThan(LIMIT);
  expect(fitting.cells?.map(({ high }) => high)).toEqual(status.cells?.map(({ high }) => high));
  expect(pack(status).length).toBeLessThan(2 * LIMIT);
});

test('IDs that are any longer are refused', () => {
  const cells = (count: number, length: number) => times(count, () => ({ id: 'x'.repeat(length) }));
  expect(checkIds(cells(200, 325))).toEqual([]);
  expect(checkIds(cells(200, 326))).toEqual([
    { path: ['spec', 'matrix'], message: expect.stringContaining('limit of 327 for 200 cells') },
  ]);
  expect(checkIds(cells(1, 2047))).toMatchObject([
    { message: expect.stringContaining('limit of 2048') },
  ]);
});

test('200 cells on four axes lose nothing', () => {
  const status = largeRun();
  expect(fitted(status, 'whole')).toBe(status);
});

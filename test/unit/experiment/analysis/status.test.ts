import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runStatusSchema } from '../../../../operator/src/api/benchmark-run.ts';
import { gateOnBaseline } from '../../../../operator/src/experiment/analysis/gate.ts';
import { summarise } from '../../../../operator/src/experiment/analysis/summary.ts';
import { warningsOf } from '../../../../operator/src/experiment/analysis/warnings.ts';
import { renderRun } from '../../../../operator/src/report/table.ts';
import {
  environmentOf,
  experimentOf,
  forksOf,
  comparisonsOf,
  ONE_LOOK,
} from './support/experiment.ts';
import { largeRun } from './support/large-run.ts';

describe('the status of 200 cells', () => {
  const status = largeRun();

  it('stays under 400 KiB', () => {
    expect(status.cells).toHaveLength(200);
    expect(status.comparisons).toHaveLength(655);
    expect(Buffer.byteLength(JSON.stringify(status))).toBeLessThan(400 * 1024);
  });

  it('says how much of a plan it left out', () => {
    expect(status.cells?.[0]?.joins).toEqual([
      ...Array<string>(4).fill('BroadcastHashJoin'),
      'and 8 more',
    ]);
  });

  it('rounds times but not counts', () => {
    expect(status.cells?.[0]?.metrics).toMatchObject({ gcSeconds: 0.6931, recordsRead: 3_000_017 });
  });
});

it('is valid and finite whatever the times, constant and extreme ones included', () => {
  const experiment = experimentOf({ api: ['rdd', 'sql'], workers: ['1', '2'] });
  const time = fc.oneof(fc.constant(1), fc.double({ min: 1e-12, max: 1e6, noNaN: true }));
  const trials = fc.record({ trials: fc.array(time, { minLength: 1, maxLength: 3 }) });
  const perFork = fc.array(trials, { maxLength: 4 });
  const observations = fc.record(
    Object.fromEntries(experiment.cells.map(({ id }) => [id, perFork])),
  );

  const property = fc.property(observations, (observed) => {
    const forks = forksOf(experiment, observed);
    const { cells } = summarise(experiment, forks, {});
    const { gate, comparisons } = gateOnBaseline(
      { cells },
      { cells },
      { maxSlowdownPercent: 0, relativeTolerance: 0 },
      ONE_LOOK,
    );
    const status = {
      cells,
      gate,
      comparisons: [...comparisonsOf(experiment, forks), ...comparisons],
      warnings: warningsOf({ experiment, spec: { warmups: 2 } }, forks, cells, environmentOf()),
    };
    // NaN, infinities and undefined would not survive JSON.
    expect(runStatusSchema.parse(JSON.parse(JSON.stringify(status)))).toStrictEqual(status);
    expect(renderRun(status, { colour: false })).not.toMatch(/NaN|Infinity|∞|undefined/);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

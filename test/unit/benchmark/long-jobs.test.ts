import { expect, test } from 'vitest';
import { COLD, runSpecSchema } from '../../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { executionsOf, peakOf } from '../../../operator/src/cluster/needs.ts';
import { PIPELINE_CODE } from '../../../operator/src/experiment/design/cell.ts';
import { expand } from '../../../operator/src/experiment/design/matrix.ts';
import { planFork } from '../../../operator/src/experiment/design/fork-plan.ts';
import { forksLeft, secondsLeft } from '../../../operator/src/experiment/estimate.ts';
import { nextFork } from '../../../operator/src/experiment/next-fork.ts';
import { CODE, pipelineSpec, runSpec } from '../../support/specs.ts';

function plan(runChanges: object, pipelineChanges: object = {}) {
  const spec = runSpecSchema.parse(runSpec(runChanges));
  const pipeline = pipelineSpecSchema.parse(pipelineSpec(pipelineChanges));
  const experiment = expand(spec, pipeline, { [PIPELINE_CODE]: CODE });
  const design = { spec, experiment, snapshot: { seed: '1' } };
  const next = nextFork(design, []);
  return { ...design, pipeline, next, slots: forksLeft(next) };
}

test('a cold run has one trial in each application, with no warm-up and no time limit', () => {
  const { next, slots, ...design } = plan(COLD);
  expect(slots.map(({ round }) => round)).toEqual([1, 1, 2, 2, 3, 3]);
  for (const slot of slots)
    expect(planFork(design, { ...next, slot }, [], { run: '/run', code: {} })).toMatchObject({
      cells: [{}],
      groups: [{ warmups: 0, repetitions: 1 }],
      trialTimeoutSeconds: 0,
    });
});

test('the first trial gives an estimate of the whole run', () => {
  const { slots } = plan(COLD);
  expect(secondsLeft([], slots, 0)).toBeUndefined();
  // Five more applications, and the check of both cells' answers.
  expect(secondsLeft([], slots, 1, { seconds: 100, verifySeconds: 60 })).toBe(620);
});

test('executions count the checks of answers that no trial leaves behind', () => {
  const queries = [{ name: 'total', sqlFile: 'total.sql', rdd: 'job:total', sink: 'parquet' }];
  const { spec, experiment, pipeline } = plan(COLD, { queries });
  expect(executionsOf(spec, experiment, pipeline)).toEqual({
    trials: 6,
    answerChecks: 2,
    queryStage: 1,
    total: 9,
  });
});

test("the peak is that of the largest setup, beside the Pipeline's own workers", () => {
  const peak = (workers: number[]) => {
    const stack = { spark: { cores: 4, memory: '8Gi', memoryOverhead: '1Gi', scratch: '50Gi' } };
    const { experiment, pipeline } = plan({ matrix: { workers } }, { stack });
    return peakOf(experiment, pipeline);
  };
  const [ten, eleven] = [peak([3, 10]), peak([11, 10])];
  expect(eleven.cores - ten.cores).toBeCloseTo(4);
  expect(eleven.storageMi - ten.storageMi).toBe(50 * 1024);
  expect(eleven.memoryMi - ten.memoryMi).toBeGreaterThanOrEqual(9 * 1024);
  expect(ten.storageMi).toBeGreaterThan((10 + 2) * 50 * 1024);
});

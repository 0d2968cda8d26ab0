import { expect, test } from 'vitest';
import { runSpecSchema } from '../../../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../../../operator/src/api/pipeline.ts';
import { conclude, describeForks } from '../../../../operator/src/experiment/findings.ts';
import { costNotes } from '../../../../operator/src/report/cost.ts';
import { pipelineSpec } from '../../../support/specs.ts';
import { experimentOf, forksOf } from './support/experiment.ts';

/** Four workers take half the time of one, each with a core and 1.75 GiB. */
function concluded(changes: object) {
  const experiment = experimentOf({ workers: ['1', '4'] });
  const finished = forksOf(experiment, {
    'q,workers=1': [99, 100, 101],
    'q,workers=4': [50, 50, 50],
  });
  const findings = {
    spec: runSpecSchema.parse({ pipelineRef: { name: 'shop' }, forks: 3, ...changes }),
    snapshot: { tables: [], pipeline: pipelineSpecSchema.parse(pipelineSpec()) },
    experiment,
    finished: finished.map((fork) => ({ ...fork, outcome: { seconds: 1 } })),
    next: { stopped: 'Fixed' },
    nodes: [],
  };
  return conclude(findings, describeForks(findings)).status;
}

test('the fastest setup is not the cheapest', () => {
  const status = concluded({ prices: { coreHour: 3.6, gibHour: 0.36 } });
  expect(status.cells[1]).toMatchObject({ coreSeconds: 200, gibSeconds: 350, cost: 0.235 });
  expect(status.cells[0]).toMatchObject({ costLow: 0.1146, costHigh: 0.1205 });
  expect(status.costComparisons).toMatchObject([{ ratio: 2, verdict: 'slower' }]);
  expect(costNotes(status)).toEqual([
    'q: the fastest is workers=4, and the cheapest is workers=1.',
  ]);
  expect(costNotes(concluded({}))[0]).toContain('the cheapest in core-seconds is workers=1');
});

test('a gate on cost fails where one on time passes', () => {
  expect(concluded({ gate: { axis: 'workers' } }).gate.outcome).toBe('passed');
  expect(concluded({ gate: { axis: 'workers', metric: 'cost' } }).gate.violations).toMatchObject([
    { message: expect.stringMatching(/^2\.0x costlier than workers=1/) },
  ]);
});

/** Reasons from profiles of real Spark, which test/support/record-profiles.ts has recorded. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { forkResultSchema } from '../../../../operator/src/api/report.ts';
import { explained } from '../../../../operator/src/experiment/analysis/reasons.ts';
import { PLANTED_PROFILES } from '../../../support/planted-causes.ts';
import { experimentOf, forksOf } from './support/experiment.ts';

const recorded = JSON.parse(readFileSync(PLANTED_PROFILES, 'utf8'));

test.for([
  ['join', ['Join'], /^broadcasts customers instead of a sort-merge join: .* against 16\.\d MB$/],
  ['partitions', ['Tasks'], /^runs 4 tasks against 402$/],
  ['pruning', ['Pruning'], /^reads 3 files against 40, and 150,000 records against 2,000,000$/],
  ['skew', ['Skew', 'Parallelism'], /one task takes \d+x the median$/],
  ['spill', ['Spill'], /^spills nothing to disk against [\d.]+ MB$/],
  ['python', ['Python'], /^keeps its rows in the JVM; .* in BatchEvalPython$/],
] as const)('the cause planted in the %s query is the first reason', ([query, kinds, message]) => {
  const [referenceCell, cell] = ['q,variant=slow', 'q,variant=fast'];
  const forks = forksOf(experimentOf({ variant: ['slow', 'fast'] }), {
    [referenceCell]: recorded[`${query}/variant=slow`],
    [cell]: recorded[`${query}/variant=fast`],
  }).map((fork) => ({ ...fork, result: forkResultSchema.parse(fork.result) }));
  const [{ reasons }] = explained(
    [{ cell, referenceCell, axis: 'variant', verdict: 'faster' }],
    forks,
  );
  expect(reasons.map(({ kind }) => kind)).toEqual(kinds);
  expect(reasons[0].message).toMatch(message);
});

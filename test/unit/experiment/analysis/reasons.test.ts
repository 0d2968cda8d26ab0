import { expect, test } from 'vitest';
import { explained } from '../../../../operator/src/experiment/analysis/reasons.ts';
import { comparisonsOf, experimentOf, forksOf } from './support/experiment.ts';

const experiment = experimentOf({ variant: ['old', 'new'] });
const STAGE = {
  name: 'Scan parquet orders',
  tasks: 4,
  spillBytes: 0,
  shuffleBytes: 0,
  skew: 1,
  lagSeconds: 0,
};
const METRICS = { bytesRead: 1e8, recordsRead: 1e6, shuffleWriteBytes: 0, spillBytes: 0, tasks: 4 };

/** Three rounds of a cell that spends all its time in these stages. */
function rounds(stages: object[], { metrics = {}, joins = [], wobble = 0.01, ...profile } = {}) {
  const seconds = stages.reduce((total, stage) => total + stage.seconds, 0);
  return [-1, 0, 1].map((step) => ({
    trials: [seconds * (1 + step * wobble)],
    metrics: { ...METRICS, executorRunSeconds: seconds, ...metrics },
    plan: { joins, exchanges: [], scans: ['Scan'] },
    profile: {
      seconds,
      stageSeconds: seconds,
      stages: stages.map((each) => ({ ...STAGE, ...each })),
      filesRead: 40,
      broadcasts: [],
      ...profile,
    },
  }));
}

function comparisonOf(old: object[], newer: object[]) {
  const forks = forksOf(experiment, { 'q,variant=old': old, 'q,variant=new': newer });
  return explained(comparisonsOf(experiment, forks), forks)[0];
}

test('a join that spills is named before its spill, with the stage that holds the difference', () => {
  const merging = rounds(
    [
      { seconds: 2, shuffleBytes: 412e6 },
      { name: 'SortMergeJoin', seconds: 7, spillBytes: 2e9 },
    ],
    {
      metrics: { shuffleWriteBytes: 412e6, spillBytes: 2e9 },
      joins: ['SortMergeJoin', 'BroadcastHashJoin'],
      wobble: 0,
    },
  );
  const broadcasting = rounds([{ seconds: 2 }], {
    joins: ['BroadcastHashJoin', 'BroadcastHashJoin'],
    broadcasts: ['customers'],
  });
  const expected = {
    reasons: [
      {
        kind: 'Join',
        message: 'broadcasts customers instead of a sort-merge join: 0 B shuffled against 412 MB',
      },
      { kind: 'Spill', message: 'spills nothing to disk against 2.00 GB' },
    ],
    stage: { name: 'SortMergeJoin', seconds: 7, fasterSeconds: 0 },
  };
  expect(comparisonOf(merging, broadcasting)).toMatchObject({ verdict: 'faster', ...expected });
  expect(comparisonOf(broadcasting, merging)).toMatchObject({ verdict: 'slower', ...expected });
});

test('a difference that holds little of the time is no reason, and twins get none', () => {
  const slow = rounds([{ seconds: 0.2 }, { name: 'Window', seconds: 9 }], { wobble: 0 });
  const fast = rounds([{ seconds: 0.1 }, { name: 'Window', seconds: 4 }], {
    filesRead: 3,
    metrics: { bytesRead: 1e6 },
  });
  expect(comparisonOf(slow, fast)).toMatchObject({
    reasons: [{ kind: 'Unexplained' }],
    stage: { name: 'Window' },
  });
  expect(comparisonOf(fast, fast.toReversed())).not.toHaveProperty('reasons');
});

const FOOTERS = { bytesRead: 2e4, vectoredScans: 1 };

test.each([
  [{ bytesRead: 1e6 }, {}, 'reads 1.00 MB against 100 MB'],
  [{ ...FOOTERS, bytesReadAtMost: 1e7 }, {}, 'reads at most 10.0 MB against 100 MB'],
  [{ bytesRead: 1e6 }, { vectoredScans: 1 }, 'reads 1.00 MB against at least 100 MB'],
  [{ ...FOOTERS, recordsRead: 500 }, { ...FOOTERS, bytesRead: 4e5 }, 'reads 500 records against'],
  [{ ...FOOTERS, bytesReadAtMost: 9e7 }, {}, 'differs in no'],
  [FOOTERS, {}, 'differs in no'],
])('a count of footers does not pass for the bytes read: %o against %o', (ours, theirs, said) => {
  const slow = rounds([{ seconds: 9 }], { metrics: theirs, wobble: 0 });
  const [first] = comparisonOf(slow, rounds([{ seconds: 4 }], { metrics: ours })).reasons;
  expect(first.message).toContain(said);
});

/** The runner records what reasons are made from. The reasons are tested on recorded profiles. */
import { expect, test } from 'vitest';
import { measurePlantedCauses } from '../support/planted-causes.ts';
import { folderWith } from '../support/study-folder.ts';

const above = (least: number) => expect.toSatisfy((value) => value > least, `above ${least}`);
const withStage = (name: RegExp, fields: object = {}) => ({
  stageSeconds: above(0),
  stages: expect.arrayContaining([
    expect.objectContaining({ name: expect.stringMatching(name), seconds: above(0), ...fields }),
  ]),
});

test("each planted cause shows in its cell's profile, plan and metrics", async () => {
  const cells = await measurePlantedCauses(folderWith({}), {
    forks: 1,
    warmups: 1,
    repetitions: 1,
  });
  const sides = (query: string, fast: object, slow: object) => ({
    [`${query}/variant=fast`]: [fast],
    [`${query}/variant=slow`]: [slow],
  });
  const scan = /^Scan parquet orders/;
  expect(cells).toMatchObject({
    ...sides(
      'join',
      { plan: { joins: ['BroadcastHashJoin'] }, profile: { broadcasts: ['customers'] } },
      {
        plan: { joins: ['SortMergeJoin'] },
        profile: withStage(scan, { shuffleBytes: above(1e7) }),
      },
    ),
    ...sides(
      'partitions',
      { metrics: { tasks: expect.toSatisfy((tasks) => tasks < 10) } },
      { metrics: { tasks: above(400) }, profile: withStage(/^HashAggregate$/, { tasks: 400 }) },
    ),
    ...sides(
      'pruning',
      { metrics: { recordsRead: 150_000 }, profile: { filesRead: 3 } },
      { metrics: { recordsRead: 2_000_000 }, profile: { filesRead: 40, ...withStage(scan) } },
    ),
    // One task sleeps for 1.2 s, and the others for a few milliseconds.
    ...sides(
      'skew',
      {},
      { profile: withStage(/Aggregate/, { skew: above(3), lagSeconds: above(0.5) }) },
    ),
    ...sides(
      'spill',
      { metrics: { spillBytes: 0 } },
      {
        metrics: { spillBytes: above(1e6) },
        profile: withStage(/Window/, { spillBytes: above(1e6) }),
      },
    ),
    ...sides(
      'python',
      { profile: withStage(/^Scan parquet orders > HashAggregate$/) },
      { profile: withStage(/EvalPython/) },
    ),
  });
});

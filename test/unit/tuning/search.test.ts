import { expect, test } from 'vitest';
import { searched } from '../../../bench/tuning/search.ts';
import { GRID, KINDS, World } from '../../../bench/tuning/world.ts';
import { runSpecSchema } from '../../../operator/src/api/benchmark-run.ts';
import { tuneOutcome } from '../../../operator/src/cli/tune/outcome.ts';
import { median } from '../../../operator/src/experiment/stats/descriptive.ts';
import { knobOf, knobsFor } from '../../../operator/src/tuning/knobs.ts';
import { leastSeconds, nextRace, profileRace } from '../../../operator/src/tuning/next-race.ts';
import { cellsAt, nameAt, specOfRace } from '../../../operator/src/tuning/race.ts';
import { shapeKnobs } from '../../../operator/src/tuning/shapes.ts';

const SHAPE = { workers: 2, cores: 2, memory: '2Gi' };

test.for(Object.entries(KINDS))(
  'a search of a %s comes near the best, within its budget',
  ([, kind]) => {
    const shortfalls = ['near', 'nearer', 'nearest'].map((seed) => {
      const world = new World(kind, seed);
      const { best, confirmation, seconds } = searched(world, 2400);
      expect(confirmation.ratio).toBeCloseTo(
        world.total(confirmation.changes) / world.total({}),
        1,
      );
      expect(seconds).toBeLessThan(2400);
      return world.total(best) / Math.min(...GRID.map((each) => world.total(each)));
    });
    expect(median(shortfalls)).toBeLessThan(1.1);
  },
);

test('where no setting matters, the best of a race looks faster, and hardly a gain is claimed', () => {
  const results = Array.from({ length: 60 }, (_, seed) =>
    searched(new World({ ...KINDS.job, sensitivity: 0 }, `idle ${seed}`), 600),
  );
  const looksFaster = ({ finished: [, { status }] }) =>
    status.cells.some(({ seconds }) => seconds < status.cells[0].seconds);
  expect(results.filter(looksFaster).length).toBeGreaterThan(30);
  // 1.5 are expected.
  expect(results.filter(({ best }) => Object.keys(best).length > 0).length).toBeLessThan(5);
});

test('a value that changes the answer is out, however fast, and the search goes on', () => {
  const { best: plain } = searched(new World(KINDS.query, 'near'), 1800);
  const [[key, value]] = Object.entries(plain);
  const { best, eliminated, confirmation } = searched(
    new World(KINDS.query, 'near'),
    1800,
    (race) => {
      const wrong = race.candidates.flatMap((changes, at) =>
        changes[key] === value ? cellsAt(race, at) : [],
      );
      const mismatches = wrong.map(({ id, query }) => ({
        cell: id,
        query,
        message: '3 rows differ',
      }));
      // As in a real run, a mismatch ends all the cells of its query.
      return wrong.length > 0
        ? {
            ...race,
            status: {
              mismatches,
              cells: race.status.cells.map(({ id, query, axes }) => ({ id, query, axes })),
            },
          }
        : race;
    },
  );
  expect(eliminated[0]).toMatchObject({
    changes: { [key]: value },
    reason: 'changes the answer of q0: 3 rows differ',
  });
  expect(confirmation.changes[key]).not.toBe(value);
  expect(best).not.toEqual({});
});

test('a long suite is confirmed without warm-ups, which claims no more false gains', () => {
  const long = { ...KINDS.suite, seconds: 3.3 };
  const { confirmation, races, seconds } = searched(new World(long, 'long'), 1800);
  expect(confirmation).toMatchObject({ warmups: 0, forks: 3 });
  expect(races).toBeGreaterThan(1);
  expect(seconds).toBeLessThan(1800);
  expect(searched(new World(long, 'long'), 5400).confirmation.warmups).toBe(1);
  const claims = Array.from({ length: 30 }, (_, seed) =>
    searched(new World({ ...long, sensitivity: 0 }, `idle ${seed}`), 1800),
  ).filter(({ best }) => Object.keys(best).length > 0);
  expect(claims.length).toBeLessThan(3);
});

test('a confirmation that lost a fork gives no gain, and says so', () => {
  const result = searched(new World(KINDS.query, 'near'), 1800, (race) => {
    if (race.purpose === 'confirmation') race.status.cells[1].forkSeconds.pop();
    return race;
  });
  expect(result.best).toEqual({});
  const { text } = tuneOutcome(result, { knobs: [], objective: 'time' }, SHAPE);
  expect(text({ colour: false })).toMatch(
    /confirmed:\s+it\s+was\s+not\s+timed\s+in\s+every\s+fork/,
  );
});

test('a leader goes without a confirmation only if it lost twice, or by far', () => {
  const knobs = [knobOf('spark.sql.adaptive.enabled', ['false'], {})];
  const search = { knobs, objective: 'time', budgetSeconds: 600, isJob: false };
  const held = (race, times: number[]) => {
    const cells = times.map((seconds, at) => ({
      query: 'q',
      axes: { settings: nameAt(race, at) },
      outcome: 'Measured',
      seconds,
      forkSeconds: [seconds],
    }));
    return { ...race, seconds: 40, status: { cells } };
  };
  const profile = held(profileRace(['q'], false), [1]);
  const race = nextRace(search, [profile]);
  const after = (...results: number[][]) =>
    nextRace(search, [profile, ...results.map((times) => held(race, times))]);
  expect(after([1, 4])).toBeUndefined();
  expect(after([1, 1.5], [1, 1.5])).toBeUndefined();
  expect(after([1, 1.5])).toMatchObject({ purpose: 'confirmation' });
  expect(after([1, 0.8])).toMatchObject({ purpose: 'confirmation' });
});

test('a slow first trial neither inflates the least budget nor is cut off', () => {
  const race = profileRace(['q'], false);
  // Spark starts in 20 s, and then the trials take 15 s and 1 s.
  const seconds = race.warmups > 0 ? 1 : 15;
  const cells = [{ id: 'q', query: 'q', axes: { settings: 'yours' }, seconds }];
  const finished = [{ ...race, seconds: 35 + race.warmups, status: { cells } }];
  const knobs = [knobOf('spark.sql.shuffle.partitions', ['2', '8'], {})];
  const search = { knobs, objective: 'time', budgetSeconds: 300, isJob: false };
  expect(leastSeconds(search, finished)).toBeLessThan(200);
  expect(nextRace(search, finished).cutOffSeconds).toBeGreaterThan(15);
});

test('the settings to search follow from what the workload did', () => {
  const keysFor = (cell: object, conf = {}) =>
    knobsFor({ cells: [cell], conf, cores: 2 }).map(({ key, values }) => [
      key.replace('spark.sql.', ''),
      values.join(),
    ]);
  expect(keysFor({ metrics: { bytesRead: 1e3 }, joins: [], exchanges: [] })).toEqual([]);
  expect(keysFor({ metrics: { bytesRead: 1e3, bytesReadAtMost: 1e9 } })).toEqual([
    ['files.maxPartitionBytes', '32m,128m,512m'],
  ]);
  expect(keysFor({ metrics: { shuffleWriteBytes: 1e6 } })).toEqual([
    ['spark.default.parallelism', '(not set),2,8,32'],
  ]);
  const joined = {
    metrics: { shuffleWriteBytes: 4e8, bytesRead: 1e9 },
    joins: ['SortMergeJoin'],
    exchanges: ['Exchange hashpartitioning(id, 200)'],
  };
  expect(
    Object.fromEntries(keysFor(joined, { 'spark.sql.autoBroadcastJoinThreshold': '32MB' })),
  ).toMatchObject({
    'shuffle.partitions': '6,24,96,200',
    autoBroadcastJoinThreshold: '32MB,100m',
    'join.preferSortMergeJoin': 'true,false',
    'files.maxPartitionBytes': '32m,128m,512m',
  });
  expect(knobOf('spark.io.compression.codec', ['zstd', 'lz4'], {})).toMatchObject({
    isOrdered: false,
  });
});

test('candidates take turns in one application, unless a setting needs its own', () => {
  const base = runSpecSchema.parse({ pipelineRef: { name: 'shop' } });
  const matrixOf = (changes: object) =>
    specOfRace({ purpose: 'confirmation', candidates: [{}, changes] }, base, {
      shape: SHAPE,
      isJob: false,
    }).matrix;
  const conf = { 'spark.sql.shuffle.partitions': '8' };
  expect(matrixOf(conf)).toEqual({
    settings: [
      { name: 'yours', conf: {} },
      { name: 'tuned', conf },
    ],
  });
  expect(shapeKnobs(SHAPE, { regroups: true, shrinks: true })).toMatchObject([
    { values: ['2x2', '1x4', '4x1', '1x2'] },
  ]);
  expect(matrixOf({ ...conf, executors: '1x4' }).setup[1]).toEqual({
    name: 'tuned',
    workers: 1,
    cores: 4,
    memory: '4096Mi',
    conf,
  });
});

test('it ends with flags and YAML for a confirmed gain, and otherwise says to keep the settings', () => {
  const changes = { 'spark.x': 'a b', executors: '1x4' };
  const figures = { changes, forks: 3, seconds: 8, referenceSeconds: 10, reasons: [], ratio: 0.8 };
  const textOf = (best: object, confirmation: object) =>
    tuneOutcome(
      { best, confirmation, eliminated: [], races: 2, candidates: 9, seconds: 60 },
      { knobs: [], objective: 'time' },
      SHAPE,
    ).text({ colour: false });
  const gain = textOf(changes, { ...figures, low: 0.7, high: 0.9, verdict: 'faster' });
  expect(gain).toContain('Change 2 settings: 1.25x faster (1.11 to 1.43), in 3 fresh forks');
  expect(gain).toContain("--executor-memory 4096m\n  --conf 'spark.x=a b'");
  expect(gain).toContain('memory: 4096Mi\n      conf:\n        spark.x: a b');
  expect(textOf({}, { ...figures, low: 0.6, high: 1.1, verdict: 'inconclusive' })).toMatch(
    /^Keep your settings/,
  );
});

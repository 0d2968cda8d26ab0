/** Backblaze's real files, through NiFi and in local mode. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

const REAL_DATA = process.env.STAGEWATCH_REAL_DATA ?? '';
const [Q2, Q3] = ['Q2', 'Q3'].map((quarter) => `drivestats_failures_2023${quarter}.csv`);
const cluster = useNamespace();

beforeEach(({ skip }) => skip(!REAL_DATA, 'STAGEWATCH_REAL_DATA is not set'));

const pathOf = (file: string) => join(REAL_DATA, 'disks', file);

function runInBoth(files: string[]) {
  const args = [
    'run',
    'manifests/disk-failures',
    ...files.flatMap((file) => ['--data', `disks=${pathOf(file)}`]),
  ];
  return Promise.all([
    cluster.stagewatch(...args),
    stagewatch([...args, '--local', '--work-dir', folderWith({})]),
  ]);
}

/** The study's rules, by hand. These files quote nothing. */
function plainCounts(files: string[]) {
  const rows = files.flatMap((file) => {
    const [header, ...lines] = readFileSync(pathOf(file), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const places = [
      'date',
      'serial_number',
      'model',
      'failure',
      'vault_id',
      /^(s9_power_on_hours|smart_9_raw)$/,
    ].map((name) =>
      header.findIndex((cell) => (typeof name === 'string' ? cell === name : name.test(cell))),
    );
    return lines
      .filter(([first]) => first !== header[0])
      .map((cells) => (cells.length === header.length ? places.map((place) => cells[place]) : []));
  });
  const sound = rows.filter(
    (row) =>
      row.length > 0 &&
      row.every(Boolean) &&
      /^[A-Z0-9_-]+$/.test(row[1]) &&
      /^[A-Z0-9 ]+$/.test(row[2]),
  );
  return {
    read: rows.length,
    kept: new Set(sound.map(String)).size,
    failedDisks: new Set(sound.filter((row) => Number(row[3]) === 1).map((row) => row[1])).size,
  };
}

/** Returns the cluster's JSON, once it agrees with local mode and with the plain counts. */
async function runAndCheckCounts(files: string[]) {
  const [{ json: nifi, exitCode }, { json: local }] = await runInBoth(files);
  const { read, kept, failedDisks } = plainCounts(files);
  expect([nifi.failure, local.failure]).toEqual([undefined, undefined]);
  expect(exitCode).toBe(0);
  expect(nifi.datasets.disks).toMatchObject({ read, kept });
  expect(nifi.results.query3.find(({ failure }) => failure === 1)?.count ?? 0).toBe(failedDisks);
  expect([local.datasets, local.results]).toEqual([nifi.datasets, nifi.results]);
  return nifi;
}

/** Enough for these files: a quoted cell holds commas, but no quote or line break. */
function csvRows(text: string): string[][] {
  const cellsOf = (line: string) =>
    [...line.matchAll(/"([^"]*)"|[^,]+/g)].map(([cell, quoted]) => quoted ?? cell);
  return text.trim().split(/\r?\n/).map(cellsOf);
}

function typed(cell: string) {
  return Number.isNaN(Number(cell)) ? cell : Number(cell);
}

function published(name: string) {
  const [, ...rows] = csvRows(readFileSync(pathOf(`published/${name}.csv`), 'utf8'));
  return rows.map((row) => row.map(typed));
}

test('the real failures give the published answers, in the CLI, Redis and HDFS alike', async () => {
  const json = await runAndCheckCounts(['failures_267.csv']);
  expect(json.datasets.disks).toMatchObject({
    read: 267,
    kept: 265,
    duplicates: 0,
    rejected: { null: 2 },
    rejectedByColumn: { s9_power_on_hours: 2 },
  });

  const valuesOf = (name: string) => json.results[name].map(Object.values);
  expect(valuesOf('query1')).toEqual(published('query1'));
  expect(valuesOf('query2-1')).toEqual(published('query2-1'));
  // The original left to chance both the order of a vault's models and the tie for tenth place.
  const vaults = published('query2-2').map(([vault, failures, models]) => [
    vault,
    failures,
    String(models).split(',').sort().join(),
  ]);
  expect(valuesOf('query2-2').slice(0, 9)).toEqual(vaults.slice(0, 9));
  expect(json.results['query2-2'].slice(9)).toMatchObject([{ vault_id: 1033, failures_count: 5 }]);
  expect(valuesOf('query3')).toEqual([published('query3')[1]]);

  const { outputs } = (await cluster.get('swp/disk-failures')).status;
  for (const [name, rows] of Object.entries(json.results)) {
    expect(
      JSON.parse(await cluster.exec('sts/disk-failures-redis', 'redis-cli', 'get', name)),
    ).toEqual(rows);
    const { path } = outputs.find(
      (output) => output.kind === 'results' && name.startsWith(output.name),
    );
    const [header, ...lines] = csvRows(
      await cluster.exec(
        'sts/disk-failures-namenode',
        'hdfs-node',
        'dfs',
        '-cat',
        `${path}/${name}.csv`,
      ),
    );
    expect(
      lines.map((line) =>
        Object.fromEntries(line.map((cell, index) => [header[index], typed(cell)])),
      ),
    ).toEqual(rows);
  }
});

test.for([
  [
    ['first_day_cut_off.csv'],
    {
      datasets: { disks: { rejected: { malformed: 1 } } },
      results: { query1: [], 'query2-1': [], 'query2-2': [] },
    },
  ],
  [
    ['23_days_crlf.csv'],
    { datasets: { disks: { rejectedByColumn: { model: expect.any(Number) } } } },
  ],
  [[Q2], {}],
  [[Q3], {}],
  [[Q2, Q3], {}],
])('%j', async ([files, outcome]) => {
  expect(await runAndCheckCounts(files)).toMatchObject(outcome);
});

test('a file from before vault_id is refused, among others too', async () => {
  const [nifi, local] = await runInBoth([Q2, 'drivestats_failures_2023Q1_no_vault.csv']);
  expect(nifi.json.failure).toMatchObject({
    stage: 'ingest',
    reason: 'MissingColumn',
    message: expect.stringMatching(/no_vault\.csv.*vault_id.*nearest/s),
  });
  expect(local.json.failure.message).toBe(nifi.json.failure.message);
  expect([nifi.exitCode, local.exitCode]).toEqual([1, 1]);
});

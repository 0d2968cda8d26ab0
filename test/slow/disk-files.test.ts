/** Backblaze's real files, through NiFi and in local mode. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

const REAL_DATA = process.env.STAGEWATCH_REAL_DATA ?? '';
const [Q2, Q3] = ['Q2', 'Q3'].map((quarter) => `drivestats_failures_2023${quarter}.csv`);
const cluster = useNamespace();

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

test.for([
  [['failures_267.csv'], { datasets: { disks: { kept: 265, rejected: { null: 2 } } } }],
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
])('%j', async ([files, outcome], { skip }) => {
  skip(!REAL_DATA, 'STAGEWATCH_REAL_DATA is not set');
  const [{ json: nifi }, { json: local }] = await runInBoth(files);
  const { read, kept, failedDisks } = plainCounts(files);
  expect([nifi.failure, local.failure]).toEqual([undefined, undefined]);
  expect(nifi).toMatchObject(outcome);
  expect(nifi.datasets.disks).toMatchObject({ read, kept });
  expect(nifi.results.query3.find(({ failure }) => failure === 1)?.count ?? 0).toBe(failedDisks);
  expect([local.datasets, local.results]).toEqual([nifi.datasets, nifi.results]);
});

test('a file from before vault_id is refused, among others too', async ({ skip }) => {
  skip(!REAL_DATA, 'STAGEWATCH_REAL_DATA is not set');
  const [nifi, local] = await runInBoth([Q2, 'drivestats_failures_2023Q1_no_vault.csv']);
  expect(nifi.json.failure).toMatchObject({
    stage: 'ingest',
    reason: 'MissingColumn',
    message: expect.stringMatching(/no_vault\.csv.*vault_id.*nearest/s),
  });
  expect(local.json.failure.message).toBe(nifi.json.failure.message);
  expect([nifi.exitCode, local.exitCode]).toEqual([1, 1]);
});

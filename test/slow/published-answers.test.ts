import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';

const REAL_DATA = process.env.STAGEWATCH_REAL_DATA ?? '';
const cluster = useNamespace();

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
  const [, ...rows] = csvRows(
    readFileSync(join(REAL_DATA, 'disks/published', `${name}.csv`), 'utf8'),
  );
  return rows.map((row) => row.map(typed));
}

test('the real failures give the published answers, in the CLI, Redis and HDFS alike', async ({
  skip,
}) => {
  skip(!REAL_DATA, 'STAGEWATCH_REAL_DATA is not set');
  const run = (file: string) =>
    cluster.stagewatch(
      'run',
      'manifests/disk-failures',
      '--data',
      `disks=${join(REAL_DATA, 'disks', file)}`,
    );
  const { json, exitCode } = await run('failures_267.csv');
  expect(json.failure).toBeUndefined();
  expect(exitCode).toBe(0);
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

  const refused = await run('drivestats_failures_2023Q1_no_vault.csv');
  expect(refused.exitCode).toBe(1);
  expect(refused.json.failure).toMatchObject({
    stage: 'ingest',
    message: expect.stringMatching(/no_vault\.csv.*vault_id/s),
  });
});

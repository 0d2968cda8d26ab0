/** One Pipeline of a user's own, taken through a day's work. Each test builds on the one before. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/study-folder.ts';
import { useNamespace } from './support/cluster.ts';
import {
  addFebruarySales,
  createShopData,
  GROWN_STACK,
  shopStudy,
  TOTALS,
} from './support/shop-study.ts';

const cluster = useNamespace();

async function run(folder: string, ...flags: string[]) {
  const { json } = await cluster.stagewatch('run', folder, ...flags);
  expect(json.failure).toBeUndefined();
  return {
    ...json,
    ran: json.stages.filter(({ state }) => state === 'Succeeded').map(({ name }) => name),
  };
}

test('joins a volume, a ConfigMap and an upload', async () => {
  await createShopData(cluster);
  const { results } = await run(shopStudy());
  expect(results).toEqual({
    totals: [
      { name: 'Pears, ripe', total: 200 },
      { name: 'Äpfel', total: 40 },
    ],
    count: [{ n: 3 }],
  });
});

test("saves the answers, shows a log, and forwards the servers' pages", async () => {
  const folder = folderWith({});
  await cluster.stagewatch('results', 'shop', 'totals', '--to', folder);
  expect(readFileSync(join(folder, 'totals.csv'), 'utf8')).toBe(
    'name,total\r\n"Pears, ripe",200\r\nÄpfel,40\r\n',
  );
  const { json } = await cluster.stagewatch('logs', 'shop', 'redis');
  expect(json.log).toContain('Ready to accept connections');

  for (const [page, words] of Object.entries({
    spark: 'Spark Master',
    history: 'History Server',
    hdfs: 'HDFS',
  })) {
    const ui = cluster.start('ui', 'shop', page);
    try {
      await vi.waitFor(() => expect(ui.output.stdout).toMatch(/^http.*\n/), 30_000);
      expect(await (await fetch(ui.output.stdout.trim())).text()).toContain(words);
    } finally {
      expect(await ui.interrupt()).toMatchObject({ exitCode: 0 });
    }
  }
});

test('an edited query reruns query and export alone, and a removed one leaves Redis', async () => {
  const { results, ran } = await run(shopStudy(), '--param', 'least=3', '--query', 'totals');
  expect(results).toEqual({ totals: [{ name: 'Äpfel', total: 30 }] });
  expect(ran).toEqual(['probe', 'query', 'export', 'sweep']);
  const keys = await cluster.exec('sts/shop-redis', 'redis-cli', 'keys', '*');
  expect(keys.trim().split('\n').sort()).toEqual(['stagewatch:export', 'totals']);
  expect(
    await cluster.exec('sts/shop-namenode', 'hdfs-node', 'dfs', '-ls', '/stagewatch/v1/results'),
  ).toContain('Found 1 items');
});

test('a new file on the volume changes the answer, on an HDFS that has grown', async () => {
  await addFebruarySales(cluster);
  const { results } = await run(shopStudy({ stack: GROWN_STACK }));
  expect(results.totals[0]).toEqual({ name: 'Pears, ripe', total: 700 });
  expect(await cluster.exec('sts/shop-namenode', 'hdfs-node', 'dfsadmin', '-report')).toContain(
    'Live datanodes (2)',
  );
});

test('a variant with another answer fails the run, which shows its rows', async () => {
  const variants = {
    right: { sqlFile: 'totals.sql' },
    wrong: { sql: TOTALS.replace('sum(', 'max(') },
  };
  const changes = {
    stack: GROWN_STACK,
    queries: [{ name: 'totals', variants }],
    run: { matrix: { variant: ['right', 'wrong'] } },
  };
  const { json, exitCode } = await cluster.stagewatch('bench', shopStudy(changes));
  expect(json.failure).toMatchObject({
    stage: 'verify',
    cell: 'totals/variant=wrong',
    message: expect.stringMatching(/700.*500|500.*700/s),
  });
  expect(exitCode).toBe(1);
});

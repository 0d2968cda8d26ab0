import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { hostAddress, useNamespace } from '../e2e/support/cluster.ts';
import { B2_KEY, BUCKET, startB2 } from '../support/b2-server.ts';
import { stagewatch } from '../support/cli.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';

const ROWS = 3_000_000;
const FILLER = Array.from({ length: 36 }, (_, column) => `c${column}`);
const cluster = useNamespace();

function* lines() {
  yield `id,shelf,amount,${FILLER.join()}\n`;
  for (let start = 0; start < ROWS; start += 1000) {
    const rows = Array.from({ length: 1000 }, (_, offset) => start + offset);
    yield rows
      .map(
        (id) =>
          `${id},${id % 3},${id},${FILLER.map((_, column) => 10_000 + ((id * (column + 7)) % 9973)).join()}\n`,
      )
      .join('');
  }
}

test("a 600 MB encrypted file goes from B2 to Redis with NiFi's default heap", async () => {
  const plain = join(folderWith({}), 'large.csv');
  await pipeline(lines(), createWriteStream(plain));
  const { file: path, keyFile } = (await stagewatch(['encrypt', plain])).json;
  expect(statSync(path).size).toBeGreaterThan(600e6);
  const sha1 = createHash('sha1');
  await pipeline(createReadStream(path), sha1);
  const { endpoint } = await startB2(
    { 'large.enc': { path, sha1: sha1.digest('hex'), id: 'v1' } },
    await hostAddress(),
  );
  await cluster.applySecrets({ b2: B2_KEY, data: { key: readFileSync(keyFile, 'utf8') } });

  const dataset = {
    name: 'large',
    source: { b2: { bucket: BUCKET, file: 'large.enc', endpoint, secretRef: { name: 'b2' } } },
    decrypt: { secretRef: { name: 'data', key: 'key' } },
    columns: ['id', 'shelf', 'amount'].map((name) => ({ name, type: 'long' })),
  };
  const queries = [
    { name: 'sums', sql: 'SELECT shelf, sum(amount) AS total FROM large GROUP BY 1 ORDER BY 1' },
  ];
  const folder = folderWith({
    'pipeline.yaml': resource('Pipeline', 'large', { datasets: [dataset], queries }),
  });
  const { json } = await cluster.stagewatch('run', folder);
  expect(json.failure).toBeUndefined();
  console.table(json.stages, ['name', 'seconds', 'attempts']);
  expect(json.stages.filter(({ attempts }) => attempts > 1)).toEqual([]);

  const each = ROWS / 3;
  expect(JSON.parse(await cluster.exec('sts/large-redis', 'redis-cli', 'get', 'sums'))).toEqual(
    [0, 1, 2].map((shelf) => ({ shelf, total: each * shelf + (3 * each * (each - 1)) / 2 })),
  );
});

import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, inject, test } from 'vitest';
import { datasetSchema } from '../../operator/src/api/dataset.ts';
import { readSpecOf } from '../../operator/src/dataflow/reading.ts';
import { PORTS } from '../../operator/src/cluster/stack/context.ts';
import { ingest } from '../../operator/src/stages/ingest/ingest.ts';
import { NifiApi } from '../../operator/src/stages/ingest/nifi-api.ts';
import { stageContext } from './support/context.ts';

const nifi = inject('nifi');

async function ingestion(files: Record<string, string | Buffer>) {
  const context = stageContext();
  const [folder, output] = [`${context.root}/in`, `${context.root}/raw/sales`];
  for (const [name, content] of Object.entries(files))
    await context.fs.write(`${folder}/${name}`, Readable.from([Buffer.from(content)]));
  const columns = [{ name: 'id', required: true }, { name: 'note' }];
  const read = readSpecOf(datasetSchema.parse({ name: 'sales', source: { file: '.' }, columns }));
  const plan = {
    nifi,
    // As NiFi reaches it.
    storage: { webHdfs: `http://localhost:${PORTS.namenodeHttp}` },
    datasets: [{ name: 'sales', files: { in: 'hdfs', folder }, read, output }],
  };
  return { ...context, output, run: () => ingest(plan, context) };
}

test('a flow turns files in HDFS into Avro, and counts their rows', async () => {
  const { fs, output, run } = await ingestion({
    'a ${b}.csv': 'id,note\n1,x\n\n2,"y, z"\n',
    'c.csv.gz': gzipSync('note;id\nw;3\n'),
  });
  const { markers } = await run();
  expect(markers[output]).toMatchObject({ kind: 'raw', files: 2, read: 3, blankLines: 1 });
  const parts = (await fs.list(output)).filter(({ name }) => name.endsWith('.avro'));
  expect(parts).toHaveLength(2);
  const content = await buffer(await fs.read(`${output}/${parts[0].name}`));
  expect(content.toString('latin1')).toMatch(/^Obj.*"name":"note"/s);
});

test('a file that lacks a required column is named, and nothing is published', async () => {
  const { fs, output, run } = await ingestion({
    'good.csv': 'id\n1\n',
    'bad.csv': 'key,note\n1,x\n',
  });
  await expect(run()).rejects.toThrow(/bad\.csv.*\bid\b/s);
  expect(await fs.list(output)).toEqual([]);
});

test("a refusal gives the request and NiFi's own words", async () => {
  await expect(new NifiApi(nifi).tell('GET', '/process-groups/none')).rejects.toThrow(
    /NiFi answered 404 to GET \/process-groups\/none: .*none/,
  );
});

/** A study with every remote source and with files as people save them, and its right answers. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32, gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { encrypted } from '../../operator/src/util/encryption.ts';
import { B2_KEY, b2Error, BUCKET, startB2 } from './b2-server.ts';
import { resource } from './specs.ts';
import { folderWith } from './study-folder.ts';
import { startServer } from './web-server.ts';

export const SECRETS = {
  b2: B2_KEY,
  data: { key: 'c0ffee'.repeat(10) + 'beef' },
  web: { token: 'Bearer letmein-web' },
};

/** A zip of one stored entry. */
function zipOf(name: string, text: string): Buffer {
  const le = (bytes: number, ...values: number[]) =>
    values.flatMap((value) => Array.from({ length: bytes }, (_, at) => (value >>> (8 * at)) & 255));
  const facts = [
    ...le(2, 20, 0, 0, 0, 33),
    ...le(4, crc32(text), text.length, text.length),
    ...le(2, name.length, 0),
  ];
  const entry = [...Buffer.from('PK\x03\x04'), ...facts, ...Buffer.from(name + text)];
  const listing = [
    ...Buffer.from('PK\x01\x02'),
    ...le(2, 20),
    ...facts,
    ...le(2, 0, 0, 0),
    ...le(4, 0, 0),
    ...Buffer.from(name),
  ];
  const end = [
    ...Buffer.from('PK\x05\x06'),
    ...le(2, 0, 0, 1, 1),
    ...le(4, listing.length, entry.length),
    0,
    0,
  ];
  return Buffer.from([...entry, ...listing, ...end]);
}

const SAVED = {
  'saved/plain.csv': 'id,note,day,amount\n1,"a, ""b""\nc",2024-01-02,1234.5\n2,\\#,2024-01-03,NA\n',
  'saved/excel [de].csv': Buffer.from(
    'sep=;\r\nAmount;DAY; Note ;Id;\r\n"1.234,50";13.01.2024;Zo\xeb;3;\r\n\r\n2,5;02.01.2024;;4;\r\n',
    'latin1',
  ),
  'saved/title.tsv': Buffer.from(
    '\ufeffReport\r\rid\t\tnote\tday\tamount\r5\tx\t日本\t1/13/2024 0:00\t$1,000.25\r',
    'utf16le',
  ),
  'saved/deep/cut.csv.gz': gzipSync(
    'id|note|day|amount\n6|p|2024-02-29|7\nid|note|day|amount\n7|q',
  ),
  'saved/daily.zip': zipOf(
    'day.csv',
    'id,note,day,amount\n8,z,2024-03-01,many\n9,z,2024-03-01,9\n',
  ),
};

const ROWS = [
  [1, 'a, "b"\nc', '2024-01-02', 1234.5],
  [2, '\\#', '2024-01-03', null],
  [3, 'Zoë', '2024-01-13', 1234.5],
  [4, null, '2024-01-02', 2.5],
  [5, '日本', '2024-01-13', 1000.25],
  [6, 'p', '2024-02-29', 7],
  [9, 'z', '2024-03-01', 9],
].map(([id, note, day, amount]) => ({ id, note, day, amount }));

export const EXPECTED = {
  results: {
    saved: ROWS,
    others: [{ value: 'a "quoted, line' }, { value: 'from B2' }, { value: 'from the web' }],
  },
  datasets: {
    saved: {
      read: 9,
      kept: 7,
      rejected: { malformed: 1, type: 1 },
      blankLines: 1,
      repeatedHeaders: 1,
    },
    notes: { read: 1, blankLines: 1 },
  },
};

/** `host` is an address of this machine that the stages can reach. */
export async function awkwardStudy(host?: string) {
  const sealed = await buffer(
    encrypted(Readable.from([gzipSync('value\nfrom B2\n')]), Buffer.from(SECRETS.data.key, 'hex')),
  );
  const path = join(folderWith({ sealed }), 'sealed');
  const sha1 = createHash('sha1').update(sealed).digest('hex');
  const b2 = await startB2({ 'q1/a b.gz.enc': { path, sha1, id: 'v1' } }, host);
  b2.state.downloadFaults.push(
    b2Error(401, 'expired_auth_token'),
    b2Error(503, 'service_unavailable'),
  );
  const web = await startServer((request, response) => {
    if (request.headers.authorization !== SECRETS.web.token) response.writeHead(401).end();
    else if (request.url === '/latest.csv') response.writeHead(302, { Location: '/v1.csv' }).end();
    else response.end('value\nfrom the web\n');
  }, host);

  const columns = [{ name: 'value', required: true }];
  const datasets = [
    {
      name: 'saved',
      source: { file: 'saved' },
      columns: [
        { name: 'id', type: 'int', required: true },
        { name: 'note' },
        { name: 'day', type: 'date' },
        { name: 'amount', type: 'double' },
      ],
      clean: { maxRejectedPercent: 50 },
    },
    {
      name: 'sealed',
      source: {
        b2: {
          bucket: BUCKET,
          file: 'q1/a b.gz.enc',
          endpoint: b2.endpoint,
          secretRef: { name: 'b2' },
        },
      },
      decrypt: { secretRef: { name: 'data', key: 'key' } },
      columns,
    },
    {
      name: 'web',
      source: { http: { url: `${web.url}/latest.csv`, secretRef: { name: 'web', key: 'token' } } },
      columns,
    },
    { name: 'notes', source: { configMap: { name: 'notes', key: 'notes.txt' } }, text: {} },
  ];
  const queries = [
    { name: 'saved', sql: 'SELECT * FROM saved ORDER BY id' },
    {
      name: 'others',
      sql: 'TABLE sealed UNION ALL TABLE web UNION ALL TABLE notes ORDER BY value',
    },
  ];
  const folderFor = (changes: object = {}) =>
    folderWith({
      ...SAVED,
      'notes.txt': 'a "quoted, line\n\n',
      'kustomization.yaml': { configMapGenerator: [{ name: 'notes', files: ['notes.txt'] }] },
      'pipeline.yaml': resource('Pipeline', 'awkward', { datasets, queries, ...changes }),
    });

  function expectNoSecretIn(text: string) {
    const values = Object.values(SECRETS).flatMap(Object.values);
    const basic = btoa(Object.values(B2_KEY).join(':'));
    for (const secret of [...values, basic, ...b2.state.issued]) expect(text).not.toContain(secret);
  }
  return { folderFor, expectNoSecretIn };
}

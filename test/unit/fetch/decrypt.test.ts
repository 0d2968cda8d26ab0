import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { decrypted, DecryptionError, encrypted } from '../../../operator/src/util/encryption.ts';
import { stagewatch } from '../../support/cli.ts';
import { folderWith } from '../../support/study-folder.ts';
import { setSecret, stagesFor } from './support.ts';

const CSV = 'id,name\n1,Ann\n2,Bob\n';
const KEY_128 = '000102030405060708090a0b0c0d0e0f';
const KEY_256 = `${KEY_128}101112131415161718191a1b1c1d1e1f`;

/** Written by NiFi 1.18.0's KeyedEncryptor, which is what EncryptContent runs for a raw key. */
const BY_NIFI = {
  [KEY_128]: 'p982FriwIVlyKVJeVdS0GU5pRmlJVtUw1tvgDwhiW7ToExC1y6OkyzX4PRtbStUt4Pa7XcVlCCd6VA==',
  [KEY_256]: 'zgKl3NvvvBJUo0Z0KsPRIU5pRmlJViqTqULu5byTXoQFpCL/caNBbutL68ECQDHdOWGMUKenNm96+w==',
};
const SEALED = Buffer.from(BY_NIFI[KEY_256], 'base64');

function stagesWith(files: Record<string, Buffer | string>, key: string) {
  setSecret('data', { key });
  const source = { in: 'mount', folder: folderWith(files), pattern: '.', identifyBy: 'metadata' };
  return stagesFor(source, { name: 'data', key: 'key' });
}

test.for(Object.entries(BY_NIFI))('reads what NiFi 1 encrypted under %s', async ([key, file]) => {
  const stages = stagesWith(
    { 'in/12:00.enc': Buffer.from(file, 'base64') },
    `${key.toUpperCase()}\n`,
  );
  await stages.fetch();
  expect(stages.read('in/12%3A00.enc')).toBe(CSV);
});

test.for([
  [
    'a wrong key',
    SEALED,
    KEY_128,
    'DecryptionFailed',
    'b.enc cannot be decrypted: the key is wrong',
  ],
  [
    'a plain file',
    CSV.repeat(3),
    KEY_256,
    'DecryptionFailed',
    'b.enc is not laid out as an encrypted',
  ],
  ['an empty file', '', KEY_256, 'DecryptionFailed', 'b.enc is too short'],
  ['a password', SEALED, 'open sesame', 'BadSecret', 'key key of Secret data must be 32, 48 or 64'],
] as const)('%s fails with its reason, and leaves nothing', async ([, file, key, reason, text]) => {
  const sound = Buffer.from(BY_NIFI[key] ?? '', 'base64');
  const stages = stagesWith({ 'a.enc': sound, 'b.enc': file }, key);
  const error = await stages.fetch().catch((thrown) => thrown);
  expect(error).toMatchObject({ reason, message: expect.stringContaining(`dataset d: ${text}`) });
  expect(error.message).not.toContain(key);
  expect(stages.storedFiles()).toEqual([]);
});

test('notices any changed byte, and any cut', async () => {
  const open = (file: Buffer) =>
    buffer(decrypted(Readable.from([file]), Buffer.from(KEY_256, 'hex')));
  for (const [at, byte] of SEALED.entries()) {
    await expect(open(Buffer.from(SEALED).fill(byte ^ 1, at, at + 1))).rejects.toThrow(
      DecryptionError,
    );
    await expect(open(SEALED.subarray(0, at))).rejects.toThrow(DecryptionError);
  }
});

test('gives back what was encrypted, however it arrives, and holds back only the tag', async () => {
  const key = Buffer.from(KEY_128, 'hex');
  const property = fc.property(
    fc.uint8Array({ maxLength: 200, size: 'max' }),
    fc.integer({ min: 1, max: 60 }),
    async (plain, size) => {
      const sealed = await buffer(encrypted(Readable.from([Buffer.from(plain)]), key));
      const out: Buffer[] = [];
      async function* pieces() {
        for (let at = 0; at < sealed.length; at += size) {
          expect(at - Buffer.concat(out).length).toBeLessThanOrEqual(sealed.length - plain.length);
          yield sealed.subarray(at, at + size);
        }
      }
      for await (const chunk of decrypted(pieces(), key)) out.push(chunk);
      expect(Buffer.concat(out)).toEqual(Buffer.from(plain));
    },
  );
  await fc.assert(property, { seed: 1 });
});

test('`stagewatch encrypt` writes what decrypt reads, and overwrites nothing', async () => {
  const file = join(folderWith({ 'a.csv': CSV }), 'a.csv');
  expect((await stagewatch(['encrypt', file])).json).toMatchObject({ file: `${file}.enc` });
  expect(statSync(`${file}.key`).mode & 0o077).toBe(0);
  const stages = stagesWith(
    { a: readFileSync(`${file}.enc`) },
    readFileSync(`${file}.key`, 'utf8'),
  );
  await stages.fetch();
  expect(stages.read('a')).toBe(CSV);

  const again = await stagewatch(['encrypt', file]);
  expect([again.exitCode, again.json.failure.message]).toEqual([
    2,
    expect.stringContaining('already exists'),
  ]);
});

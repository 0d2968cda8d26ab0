import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { B2_KEY, b2Error, BUCKET, startB2 } from '../../support/b2-server.ts';
import { folderWith } from '../../support/study-folder.ts';
import { cutOff } from '../../support/web-server.ts';
import { setSecret, stagesFor } from './support.ts';

vi.mock('../../../operator/src/util/time.ts', () => ({ pause: () => Promise.resolve() }));

const CSV = 'id\n1\n';
const NAME = '2026/q1 + é#?.csv';

async function setUp({
  file = NAME,
  key = B2_KEY,
  sha1 = createHash('sha1').update(CSV).digest('hex'),
} = {}) {
  const stored = { path: join(folderWith({ a: CSV }), 'a'), sha1, id: 'v1' };
  const { endpoint, state } = await startB2({ [NAME]: stored });
  setSecret('b2', key);
  const source = { in: 'b2', bucket: BUCKET, file, endpoint, secretRef: { name: 'b2' } };
  return { stages: stagesFor(source), state, stored };
}

test('authorizes and downloads, whatever the name holds', async () => {
  const { stages, stored } = await setUp();
  const identity = await stages.identify();
  await stages.fetch(identity);
  expect(stages.read('q1 + é#?.csv')).toBe(CSV);
  stored.id = 'v2';
  expect(await stages.identify()).not.toBe(identity);
});

test.for(['expired_auth_token', 'bad_auth_token'])(
  'authorizes again after %s, but only once',
  async (code) => {
    const { stages, state } = await setUp();
    state.downloadFaults.push(b2Error(401, code));
    await stages.identify();
    expect(state.issued).toHaveLength(2);

    state.downloadFaults.push(b2Error(401, code), b2Error(401, code));
    await expect(stages.identify()).rejects.toMatchObject({ reason: 'SourceForbidden' });
    expect(state.issued).toHaveLength(4);
    expect(stages.waits()).toEqual([]);
  },
);

test.for([
  [401, 'unauthorized', 'SourceForbidden'],
  [403, 'download_cap_exceeded', 'SourceForbidden'],
  [404, 'not_found', 'SourceNotFound'],
] as const)(
  'takes %i %s as final, and does not repeat the token',
  async ([status, code, reason]) => {
    const { stages, state } = await setUp();
    state.downloadFaults.push(b2Error(status, code));
    await expect(stages.fetch()).rejects.toMatchObject({
      reason,
      message: `dataset d: B2 answered ${status} (${code}) for ${NAME} in bucket ${BUCKET}`,
    });
    expect(state).toMatchObject({ downloads: 1, issued: [expect.anything()] });
  },
);

test('backs off from one second by half each time, and obeys Retry-After', async () => {
  const { stages, state } = await setUp();
  const identity = await stages.identify();
  state.authorizeFaults.push(b2Error(503, 'service_unavailable'));
  state.downloadFaults.push(
    b2Error(408, 'request_timeout'),
    b2Error(429, 'too_many_requests', { 'Retry-After': 30 }),
    b2Error(500, 'internal_error'),
    cutOff({ 'Content-Length': CSV.length, 'X-Bz-File-Id': 'v1' }, 'id'),
  );
  await stages.fetch(identity);
  expect(stages.read('q1 + é#?.csv')).toBe(CSV);
  expect(stages.waits()).toEqual([1, 1.5, 30, 1.5 ** 3, 1.5 ** 4].map(Math.ceil));
  expect(stages.said.join()).not.toMatch(/4_token|sesame|Basic/);
});

test('publishes nothing that differs from its checksum', async () => {
  const { stages } = await setUp({ sha1: `unverified:${'0'.repeat(40)}` });
  await expect(stages.fetch()).rejects.toThrow('another checksum');
  expect(stages.storedFiles()).toEqual([]);
  await expect((await setUp({ sha1: 'none' })).stages.fetch()).resolves.toMatchObject({ bytes: 5 });
});

test('names the Secret, and not its content, when the key is wrong or missing', async () => {
  const wrong = await setUp({ key: { ...B2_KEY, applicationKey: 'other' } });
  await expect(wrong.stages.fetch()).rejects.toThrow(
    /^dataset d: B2 answered 401 \(unauthorized\) to the key in Secret b2$/,
  );
  const missing = await setUp({ key: { ...B2_KEY, keyId: '' } });
  await expect(missing.stages.fetch()).rejects.toThrow('STAGEWATCH_SECRET_B2__KEYID');
});

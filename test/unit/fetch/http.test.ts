import { expect, test, vi } from 'vitest';
import { cutOff, type Handler, startServer } from '../../support/web-server.ts';
import { setSecret, stagesFor } from './support.ts';

vi.mock('../../../operator/src/util/time.ts', () => ({ pause: () => Promise.resolve() }));

const CSV = 'id\n1\n2\n';
const TAGGED = { ETag: '"1"' };

const answer =
  (status: number, headers: object = {}, body = ''): Handler =>
  (_request, response) =>
    void response.writeHead(status, { ...headers }).end(body);
const whole = answer(200, TAGGED, CSV);

/** Answers with each in turn, and then with the last for ever. */
async function serving(...handlers: Handler[]) {
  const { url } = await startServer((request, response) =>
    (handlers.length > 1 ? handlers.shift()! : handlers[0])(request, response),
  );
  return stagesFor({ in: 'http', url: `${url}/data/a%20b.csv?signature=hush` });
}

test('backs off from faults, and waits as long as it is asked to', async () => {
  const dropped: Handler = (request) => request.socket.destroy();
  const stages = await serving(
    whole,
    answer(500),
    dropped,
    answer(408),
    answer(429, { 'Retry-After': 17 }),
    whole,
  );
  expect(await stages.fetch()).toMatchObject({ kind: 'fetched', files: 1, bytes: 7, warnings: [] });
  expect(stages.read('a b.csv')).toBe(CSV);
  expect(stages.waits()).toEqual([1, 2, 3, 17]);
});

test.for([
  ['its length', { 'Content-Length': CSV.length }],
  ['its last chunk', {}],
])('tries again when a body lacks %s, and never keeps the stump', async ([, headers]) => {
  const cut = cutOff({ ...TAGGED, ...(headers as object), Connection: 'close' }, 'id\n1');
  const recovers = await serving(whole, cut, whole);
  await recovers.fetch();
  expect(recovers.read('a b.csv')).toBe(CSV);

  const never = await serving(cut);
  await expect(never.fetch()).rejects.toThrow(
    /^dataset d: http:.*a%20b\.csv was cut off after \d.* gave up after 10 tries$/,
  );
  expect(never.storedFiles()).toEqual([]);
});

test('warns where a cut could not be seen', async () => {
  const stages = await serving((request) => request.socket.end(`HTTP/1.0 200 OK\r\n\r\n${CSV}`));
  expect((await stages.fetch()).warnings).toEqual([expect.stringContaining('gives no length')]);
});

test.for([
  [404, 'SourceNotFound'],
  [403, 'SourceForbidden'],
  [206, 'SourceUnavailable'],
])('takes %i as final, and leaves the query out of its message', async ([status, reason]) => {
  const stages = await serving(answer(status as number));
  await expect(stages.fetch()).rejects.toMatchObject({
    reason,
    message: expect.stringMatching(new RegExp(`\\.csv answered ${status}$`)),
  });
  expect(stages.waits()).toEqual([]);
});

test('follows redirects, and shows the token to the first origin alone', async () => {
  const seen: unknown[] = [];
  const noting =
    (handler: Handler): Handler =>
    (request, response) => {
      seen.push(request.headers.authorization);
      handler(request, response);
    };
  const other = await startServer(noting(whole));
  const first = await startServer(
    noting((request, response) =>
      answer(302, { Location: request.url === '/a.csv' ? 'moved' : other.url })(request, response),
    ),
  );
  setSecret('web', { token: 'Bearer abc\n' });
  await stagesFor({
    in: 'http',
    url: `${first.url}/a.csv`,
    secretRef: { name: 'web', key: 'token' },
  }).identify();
  expect(seen).toEqual(['Bearer abc', 'Bearer abc', undefined]);

  await expect((await serving(answer(307, { Location: '/again' }))).fetch()).rejects.toThrow(
    'redirects more than 10 times',
  );
});

test('a token with a line break adds no header: it is refused, unsent and unquoted', async () => {
  let requests = 0;
  const { url } = await startServer((request, response) => {
    requests++;
    whole(request, response);
  });
  setSecret('web', { token: 'Bearer abc\r\nX-Other: 1' });
  const secretRef = { name: 'web', key: 'token' };
  await expect(stagesFor({ in: 'http', url, secretRef }).identify()).rejects.toMatchObject({
    reason: 'BadSecret',
    message: expect.stringMatching(/key token of Secret web must be one line of ASCII$/),
  });
  expect(requests).toBe(0);
});

test.for([
  ['an ETag', answer(200, TAGGED, CSV), answer(200, { ETag: '"2"' }, CSV)],
  [
    'a time',
    answer(200, { 'Last-Modified': 'Mon' }, CSV),
    answer(200, { 'Last-Modified': 'Tue' }, CSV),
  ],
  ['content alone', answer(200, {}, CSV), answer(200, {}, 'id\n1\n3\n')],
])(
  'tells versions apart by %s, and publishes none under the name of another',
  async ([, old, changed]) => {
    const stages = await serving(old as Handler, old as Handler, changed as Handler);
    const identity = await stages.identify();
    expect(await stages.identify()).toBe(identity);
    expect(await stages.identify()).not.toBe(identity);
    await expect(stages.fetch(identity)).rejects.toMatchObject({ reason: 'SourceChanged' });
    expect(stages.isPublished()).toBe(false);
  },
);

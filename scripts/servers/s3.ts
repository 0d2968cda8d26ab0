import { globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../lib/free-port.ts';
import type { Services } from '../lib/services.ts';
import { nightlyJobTools } from '../tools/nightly-job.ts';

/** These may only read, so a write to a source would fail its test. */
export const S3_KEYS = { AWS_ACCESS_KEY_ID: 'reader', AWS_SECRET_ACCESS_KEY: 'n0t/f0r+any$log' };
export const S3_WRITER_KEYS = { AWS_ACCESS_KEY_ID: 'writer', AWS_SECRET_ACCESS_KEY: 'mayWrite' };

export interface S3Server {
  endpoint: string;
  /** Each object's name and ETag, and its time, so that writing the same bytes again shows too. */
  checksums: (bucket: string) => Promise<string[]>;
  /** Writes an object, or deletes it if there is no body. */
  change: (path: string, body: Buffer | string | undefined) => Promise<void>;
}

/** Adds SeaweedFS to the services. It keeps its data in `folder`, and has a bucket for each folder in `buckets`. */
export async function serveS3(
  services: Services,
  { folder, buckets, host }: { folder: string; buckets: string; host: string },
): Promise<S3Server> {
  const identity = (keys: typeof S3_KEYS, actions: string[]) => ({
    name: keys.AWS_ACCESS_KEY_ID,
    credentials: [{ accessKey: keys.AWS_ACCESS_KEY_ID, secretKey: keys.AWS_SECRET_ACCESS_KEY }],
    actions,
  });
  const identities = [
    { name: 'anonymous', actions: ['List'] },
    identity(S3_KEYS, ['Read', 'List']),
    identity(S3_WRITER_KEYS, ['Read', 'List', 'Write']),
  ];
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities }));
  const [s3Port, filerPort] = [await freePort(), await freePort()];
  const portFlags = [`-s3.port=${s3Port}`, `-filer.port=${filerPort}`];
  for (const part of ['master', 'volume']) portFlags.push(`-${part}.port=${await freePort()}`);
  for (const part of ['master', 'volume', 'filer', 's3'])
    portFlags.push(`-${part}.port.grpc=${await freePort()}`);

  services.start([
    (await nightlyJobTools()).weed,
    'server',
    `-ip=${host}`,
    `-dir=${folder}`,
    '-master.peers=none',
    '-master.volumeSizeLimitMB=64',
    '-volume.max=64',
    '-s3',
    '-s3.port.iceberg=0',
    `-s3.config=${folder}/s3.json`,
    `-s3.localSocket=${folder}/s3.sock`,
    `-filer.localSocket=${folder}/filer.sock`,
    ...portFlags,
  ]);

  const endpoint = `http://${host}:${s3Port}`;
  const answers = (url: string, init?: RequestInit) => fetch(url, init).catch(() => undefined);
  await services.waitFor('the S3 server', async () => (await answers(endpoint)) !== undefined);
  const change: S3Server['change'] = (path, body) =>
    services.waitFor(`the change of ${path}`, async () => {
      const url = `http://${host}:${filerPort}/buckets/${path}`;
      const method = body === undefined ? 'DELETE' : 'PUT';
      return (await answers(url, { method, body }))?.ok ?? false;
    });
  for (const path of globSync('**', { cwd: buckets }))
    if (statSync(join(buckets, path)).isFile())
      await change(path, readFileSync(join(buckets, path)));
  const checksums = async (bucket: string): Promise<string[]> => {
    const listing = await fetch(`${endpoint}/${bucket}?list-type=2`);
    return (await listing.text()).match(/<Contents>.*?<\/Contents>/gs) ?? [];
  };
  return { endpoint, checksums, change };
}
